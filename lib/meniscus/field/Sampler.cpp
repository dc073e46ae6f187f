#include <meniscus/field/Sampler.hpp>

#include <Eigen/Cholesky>

#include <numbers>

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

/// The weights that give, at offset zero, the quadratic fitted to the samples by least squares. A
/// plane would miss the peak of pressure where a flow meets a wall.
std::vector<std::pair<Index, double>> quadraticWeights(const std::vector<Sample>& samples)
{
    // Over the samples' whole weight: far below what three samples give a slope.
    constexpr double slopeDamping = 1e-10;
    // Likewise: a bend needs samples that lie well apart.
    constexpr double bendDamping = 1e-3;
    using Terms = Eigen::Vector<double, 6>;
    const auto termsAt = [](const Point& r)
    { return Terms{1.0, r[0], r[1], r[0] * r[0], std::numbers::sqrt2 * r[0] * r[1], r[1] * r[1]}; };
    Eigen::Matrix<double, 6, 6> matrix = Eigen::Matrix<double, 6, 6>::Zero();
    for (const Sample& sample : samples)
        matrix += sample.weight * termsAt(sample.offset) * termsAt(sample.offset).transpose();

    // Where the samples are too few for a term, this drops it: first the bends, then the slopes.
    matrix.diagonal() +=
        matrix(0, 0) * Terms{0, slopeDamping, slopeDamping, bendDamping, bendDamping, bendDamping};
    const Terms lever = matrix.ldlt().solve(termsAt({}));

    std::vector<std::pair<Index, double>> weights;
    weights.reserve(samples.size());
    for (const Sample& sample : samples)
        weights.emplace_back(sample.cell, sample.weight * lever.dot(termsAt(sample.offset)));
    return weights;
}

} // namespace

Sampler::Sampler(const Mesh<2>& mesh, const Point& x, Anchor anchor)
{
    const Grid<2>& grid = mesh.grid();
    Coordinates<2> cell{};
    for (const int d : {0, 1})
        cell[d] = int(std::clamp((x[d] - grid.origin[d]) / grid.spacing, 0.0, grid.cells[d] - 1.0));
    if (const auto own = mesh.layout().ownCellOver(cell))
        *this = Sampler(mesh, *own, (x - mesh.centre(*own)) / mesh.metricAt(*own).spacing, anchor);
}

Sampler::Sampler(const Mesh<3>& mesh, const Vector<3>& x, Anchor /*anchor*/)
{
    const Grid<3>& grid = mesh.grid();
    Coordinates<3> cell{};
    for (int d = 0; d < 3; ++d)
        cell[d] = int(std::clamp((x[d] - grid.origin[d]) / grid.spacing, 0.0, grid.cells[d] - 1.0));
    const std::optional<Index> own = mesh.layout().ownCellOver(cell);
    if (!own)
        return;
    const Vector<3> offset = (x - mesh.centre(*own)) / mesh.metricAt(*own).spacing;
    for (int corner = 0; corner < 8; ++corner)
    {
        auto& [near, weight] = weights_.emplace_back(*own, 1);
        for (int d = 0; d < 3; ++d)
        {
            const bool isNeighbour = (corner >> d & 1) != 0;
            near += isNeighbour ? (offset[d] < 0 ? -1 : 1) * mesh.stride(d) : 0;
            weight *= isNeighbour ? std::abs(offset[d]) : 1 - std::abs(offset[d]);
        }
    }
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
    weights_ = quadraticWeights(samples);
}

} // namespace meniscus
