#include <meniscus/field/Sampler.hpp>

namespace meniscus
{
namespace
{

struct Sample
{
    Index cell;
    Point offset;
    double weight;
};

/// The weights that give, at offset zero, the plane fitted to the samples by least squares.
std::vector<std::pair<Index, double>> planeWeights(const std::vector<Sample>& samples)
{
    double total = 0;
    Point mean;
    for (const Sample& sample : samples)
    {
        total += sample.weight;
        mean += sample.weight * sample.offset;
    }
    mean = mean / total;

    // The small diagonal keeps the fit level along a direction in which the samples do not spread.
    double xx = 1e-9 * total;
    double yy = xx;
    double xy = 0;
    for (const Sample& sample : samples)
    {
        const Point r = sample.offset - mean;
        xx += sample.weight * r[0] * r[0];
        xy += sample.weight * r[0] * r[1];
        yy += sample.weight * r[1] * r[1];
    }
    const Point lever =
        Point{yy * mean[0] - xy * mean[1], xx * mean[1] - xy * mean[0]} / (xx * yy - xy * xy);
    std::vector<std::pair<Index, double>> weights;
    weights.reserve(samples.size());
    for (const Sample& sample : samples)
        weights.emplace_back(sample.cell,
                             sample.weight * (1 / total - dot(lever, sample.offset - mean)));
    return weights;
}

} // namespace

Sampler::Sampler(const Mesh<2>& mesh, const Point& x, Anchor anchor)
{
    const Grid<2>& grid = mesh.grid();
    Coordinates<2> cell{};
    for (const int d : {0, 1})
        cell[d] = int(std::clamp((x[d] - grid.origin[d]) / grid.spacing, 0.0, grid.cells[d] - 1.0));
    if (const auto own = mesh.layout().ownIndex(cell))
        *this = Sampler(mesh, *own, (x - grid.centre(cell)) / grid.spacing, anchor);
}

Sampler::Sampler(const Mesh<2>& mesh, Index cell, const Point& offset, Anchor anchor)
{
    const auto at = [&](int i, int j) { return cell + i + j * mesh.stride(1); };
    const int left = offset[0] < 0 ? -1 : 0;
    const int below = offset[1] < 0 ? -1 : 0;
    for (const int j : {below, below + 1})
        for (const int i : {left, left + 1})
            if (mesh.fraction()[at(i, j)] == 1)
                weights_.emplace_back(at(i, j), (1 - std::abs(offset[0] - i)) *
                                                    (1 - std::abs(offset[1] - j)));
    if (weights_.size() == 4)
        return;

    std::vector<Sample> samples;
    for (int j = below - 1; j <= below + 2; ++j)
        for (int i = left - 1; i <= left + 2; ++i)
        {
            Point r = Point{double(i), double(j)} - offset;
            if (anchor == Anchor::centroid)
                r += mesh.walls().centroidOf(at(i, j));
            if (const double share = mesh.fraction()[at(i, j)]; share > 0)
                samples.push_back({at(i, j), r, share * std::exp(-dot(r, r))});
        }
    weights_ = planeWeights(samples);
}

} // namespace meniscus
