#include <meniscus/field/Sampler.hpp>

#include <Eigen/Cholesky>

#include <numbers>

namespace meniscus
{
namespace
{

template <int dim>
struct Sample
{
    Index cell;
    Vector<dim> offset;
    double weight;
};

/// The weights that give, at offset zero, the quadratic fitted to the samples by least squares. A
/// plane would miss the peak of pressure where a flow meets a wall.
template <int dim>
std::vector<std::pair<Index, double>> quadraticWeights(const std::vector<Sample<dim>>& samples)
{
    // Over the samples' whole weight: far below what three samples give a slope.
    constexpr double slopeDamping = 1e-10;
    // Likewise: a bend needs samples that lie well apart.
    constexpr double bendDamping = 1e-3;
    constexpr int count = (dim + 1) * (dim + 2) / 2;
    using Terms = Eigen::Vector<double, count>;
    using Matrix = Eigen::Matrix<double, count, count>;
    const auto termsAt = [](const Vector<dim>& r)
    {
        Terms terms = Terms::Ones();
        for (int d = 0, next = dim + 1; d < dim; ++d)
        {
            terms[1 + d] = r[d];
            for (int other = d; other < dim; ++other)
                terms[next++] = (other == d ? 1 : std::numbers::sqrt2) * r[d] * r[other];
        }
        return terms;
    };
    Matrix matrix = Matrix::Zero();
    for (const Sample<dim>& sample : samples)
        matrix += sample.weight * termsAt(sample.offset) * termsAt(sample.offset).transpose();
    // Where the samples are too few for a term, this drops it: first the bends, then the slopes.
    for (int k = 1; k < count; ++k)
        matrix(k, k) += matrix(0, 0) * (k <= dim ? slopeDamping : bendDamping);
    const Terms lever = matrix.ldlt().solve(termsAt({}));
    std::vector<std::pair<Index, double>> weights;
    weights.reserve(samples.size());
    for (const Sample<dim>& sample : samples)
        weights.emplace_back(sample.cell, sample.weight * lever.dot(termsAt(sample.offset)));
    return weights;
}

template <int dim>
std::vector<std::pair<Index, double>> weightsIn(const Mesh<dim>& mesh, Index cell,
                                                const Vector<dim>& offset, Sampler::Anchor anchor)
{
    // Visits a block of cells, `width` a side, about the corner that is nearest to the point.
    const auto forEachNear = [&](int width, const auto& visit)
    {
        for (int k = 0; k < width * width * (dim > 2 ? width : 1); ++k)
        {
            Coordinates<dim> steps{};
            Vector<dim> r;
            for (int d = 0, rest = k; d < dim; ++d, rest /= width)
            {
                steps[d] = rest % width - width / 2 + (offset[d] < 0 ? 0 : 1);
                r[d] = steps[d] - offset[d];
            }
            visit(cell + mesh.layout().shift(steps), r);
        }
    };
    std::vector<std::pair<Index, double>> weights;
    forEachNear(2,
                [&](Index near, const Vector<dim>& r)
                {
                    double weight = 1;
                    for (const double part : r.components)
                        weight *= 1 - std::abs(part);
                    if (mesh.fraction()[near] == 1)
                        weights.emplace_back(near, weight);
                });
    if (weights.size() == 1 << dim)
        return weights;
    std::vector<Sample<dim>> samples;
    forEachNear(4,
                [&](Index near, Vector<dim> r)
                {
                    if (anchor == Sampler::Anchor::centroid)
                        r += mesh.walls().centroidOf(near);
                    if (const double share = mesh.fraction()[near]; share > 0)
                        samples.push_back({near, r, share * std::exp(-dot(r, r))});
                });
    return quadraticWeights(samples);
}

template <int dim>
std::vector<std::pair<Index, double>> weightsAt(const Mesh<dim>& mesh, const Vector<dim>& x,
                                                Sampler::Anchor anchor)
{
    const Grid<dim>& grid = mesh.grid();
    Coordinates<dim> cell{};
    for (int d = 0; d < dim; ++d)
        cell[d] = int(std::clamp((x[d] - grid.origin[d]) / grid.spacing, 0.0, grid.cells[d] - 1.0));
    const std::optional<Index> own = mesh.layout().ownCellOver(cell);
    if (!own)
        return {};
    return weightsIn(mesh, *own, (x - mesh.centre(*own)) / mesh.metricAt(*own).spacing, anchor);
}

} // namespace

Sampler::Sampler(const Mesh<2>& mesh, const Point& x, Anchor anchor)
    : weights_(weightsAt(mesh, x, anchor))
{
}

Sampler::Sampler(const Mesh<3>& mesh, const Vector<3>& x, Anchor anchor)
    : weights_(weightsAt(mesh, x, anchor))
{
}

Sampler::Sampler(const Mesh<2>& mesh, Index cell, const Point& offset, Anchor anchor)
    : weights_(weightsIn(mesh, cell, offset, anchor))
{
}

Sampler::Sampler(const Mesh<3>& mesh, Index cell, const Vector<3>& offset, Anchor anchor)
    : weights_(weightsIn(mesh, cell, offset, anchor))
{
}

} // namespace meniscus
