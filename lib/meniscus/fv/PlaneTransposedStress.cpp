#include <meniscus/fv/WholeCellStress.hpp>
#include <meniscus/mesh/Neighbours.hpp>
#include <meniscus/patch/Selection.hpp>

namespace meniscus
{
namespace
{

/// Faces whose viscosities differ by less, as those round a wisp do, are alike.
constexpr double leastContrast = 1e-7;

/// The gradient of `excess` times the divergence, on the faces between cells that have any.
template <bool isRound, class Real>
void addWithinPhase(const Mesh<2>& mesh, const Spans& cells, const float* excess,
                    const float* rings, std::span<const Real* const> U, Real scale, Real* y)
{
    forEach<Real>(
        cells,
        [excess, scale, rings, u = U[0], v = U[1], s = mesh.stride(1),
         rows = RowPlaces(mesh, y)](Index c, Index packed)
        {
            constexpr Real one = 1;
            const auto lesser = [](Real a, Real b) { return a < b ? a : b; };
            const Real ring = isRound ? rings[c] : 1;
            const auto alongX = [&](Index f, Real diameter)
            {
                const Real stretch = u[f] - u[f - 1];
                // On the axis, u / r is the stretch.
                const Real hoop = (u[f] + u[f - 1]) / std::max(diameter, one) +
                                  std::max(one - diameter, Real(0)) * stretch;
                return lesser(excess[f - 1], excess[f]) *
                       (stretch + ((v[f + s] - v[f - s]) + (v[f - 1 + s] - v[f - 1 - s])) / 4 +
                        (isRound ? hoop : 0));
            };
            const auto alongY = [&](Index f)
            {
                const Real middle = u[f] + u[f - s];
                const Real left = (u[f - 1] + u[f - 1 - s] + middle) / 4;
                const Real right = (u[f + 1] + u[f + 1 - s] + middle) / 4;
                return lesser(excess[f - s], excess[f]) *
                       (ring * (v[f] - v[f - s] + right - left) + (isRound ? right + left : 0));
            };
            const Real forceX = scale * ring * (alongX(c + 1, ring + 1) - alongX(c, ring - 1));
            const Real forceY = scale * (alongY(c + s) - alongY(c));
            rows(0, c, packed) += forceX;
            rows(1, c, packed) += forceY;
        });
}

} // namespace

void TransposedStress<2>::findVariation(const FaceField<2>& viscosity)
{
    double* sums = sums_.data();
    const Mesh<2>& mesh = *mesh_;
    const auto facesOf = [s = mesh.stride(1)](const auto& x, const auto& y) {
        return [=](Index c) { return std::array{x(c), x(c + 1), y(c), y(c + s)}; };
    };
    const auto viscosities =
        facesOf(viscosity.expression().bind(0), viscosity.expression().bind(1));
    const auto shares = facesOf(sharesOf(mesh, mesh.open(0)), sharesOf(mesh, mesh.open(1)));
    forEach(varyingCells_, [varies = varies_.data()](Index c) { varies[c] = 0; });
    selectWhere(
        mesh.cells(),
        [viscosities](Index c)
        {
            const auto mu = viscosities(c);
            return std::abs(mu[0] - mu[1]) + std::abs(mu[0] - mu[2]) + std::abs(mu[0] - mu[3]);
        },
        varyingCells_);
    forEach(mesh.cells(), [sums, x = viscosity.data(0)](Index c) { sums[c] = 4 * x[c]; });
    const auto measure = [=, varies = varies_.data()](Index c)
    {
        const auto open = shares(c);
        const auto mu = viscosities(c);
        const auto apart = [&](int i, int j)
        { return open[i] * open[j] * std::abs(mu[i] - mu[j]); };
        sums[c] = open[0] * mu[0] + open[1] * mu[1] + open[2] * mu[2] + open[3] * mu[3];
        const double spread =
            apart(0, 1) + apart(2, 3) + apart(0, 2) + apart(0, 3) + apart(1, 2) + apart(1, 3);
        varies[c] = spread > leastContrast * sums[c] ? spread : 0;
    };
    forEach(varyingCells_, measure);
    forEach(mesh.cellsNearSolids(), measure);
    mesh.layout().fillMirrored(sums, 1);
    mesh.layout().fillWithinLevels(varies_.data(), 1);
}

void TransposedStress<2>::findExcess(const FaceField<2>& viscosity)
{
    const Mesh<2>& mesh = *mesh_;
    const double* mu = viscosity.data(0);
    const double* varies = varies_.data();
    const double least =
        mesh.ranks().min(rangeOver(mesh.cellsClearOfSolids(), [=, none = unit_](Index c)
                                   { return varies[c] > 0 ? none : mu[c]; })
                             .first);
    float* excess = excess_.data();
    forEach<float>(mesh.cellsClearOfSolids(), [=, perUnit = 1 / unit_](Index c)
                   { excess[c] = float(varies[c] > 0 ? 0 : perUnit * (mu[c] - least)); });
    // Coarser cells do without the term, which then needs no flux between levels.
    mesh.layout().forEachLevel(mesh.cellsClearOfSolids(),
                               [excess](std::span<const Span> cells, int coarseness)
                               {
                                   if (coarseness > 0)
                                       forEach<float>(cells, [excess](Index c) { excess[c] = 0; });
                               });
    mesh.layout().fillWithinLevels(excess, 1);
    selectWhere(
        mesh.cellsClearOfSolids(), [excess](Index c) { return double(excess[c]); }, viscousCells_);
}

bool TransposedStress<2>::prepare(const FaceField<2>& viscosity)
{
    const Mesh<2>& mesh = viscosity.mesh();
    if (std::exchange(mesh_, &mesh) == nullptr)
    {
        sums_ = mesh.newArray();
        varies_ = Array<double>(mesh.layout().storageSize());
        excess_ = Array<float>(varies_.size());
        rings_ = Array<float>(varies_.size());
        if (mesh.isAxisymmetric())
            mesh.forEachCell(
                [&](Index c)
                { rings_[c] = float(mesh.weight(c) / (1 << mesh.layout().coarsenessOf(c))); });
    }
    viscosity_ = &viscosity;
    findVariation(viscosity);

    const auto isInReach = [varies = varies_.data(), s = mesh.stride(1)](Index c)
    { return varies[c] + varies[c - 1] + varies[c + 1] + varies[c - s] + varies[c + s]; };
    selectWhere(mesh.cells(), isInReach, selected_);
    rows_.clear();
    wholeCells_.clear();
    double largest = 0;
    for (const Span& span : selected_)
        for (Index i = 0; i < span.count; ++i)
            if (const Index c = span.first + i; isInReach(c) > 0)
            {
                largest = std::max(largest, sums_[c]);
                if (mesh.isNearSolid(c))
                    rows_.emplace_back(viscosity, sums_.data(), varies_.data(), c, span.packed + i);
                else
                    append(wholeCells_, c, span.packed + i);
            }
    unit_ = mesh.ranks().max(largest);
    if (unit_ == 0)
        return false;
    findExcess(viscosity);
    return true;
}

template <class Real>
void TransposedStress<2>::add(std::span<const Real* const> U, double factor, Real* y) const
{
    const double scale = factor / square(mesh_->metric().spacing);
    (mesh_->isAxisymmetric() ? addWithinPhase<true, Real>
                             : addWithinPhase<false, Real>)(*mesh_, viscousCells_, excess_.data(),
                                                            rings_.data(), U, Real(scale * unit_),
                                                            y);
    const bool isRound = mesh_->isAxisymmetric();
    const WholeCellStress whole{*viscosity_, sums_.data(), varies_.data(),
                                isRound ? rings_.data() : nullptr};
    mesh_->layout().forEachLevel(
        wholeCells_, [&](std::span<const Span> cells, int coarseness)
        { whole.add(cells, U, scale * (isRound ? 1 << coarseness : 1), y); });
    const RowPlaces places(*mesh_, y);
    for (const StressRow& row : rows_)
    {
        Point force;
        const auto block = blockAround(*mesh_, row.cell);
        for (std::size_t k = 0; k < block.size(); ++k)
            force += U[0][block[k]] * row.forces[k][0] + U[1][block[k]] * row.forces[k][1];
        for (const int k : {0, 1})
            places(k, row.cell, row.packed) += scale * force[k];
    }
}

template void TransposedStress<2>::add(std::span<const double* const>, double, double*) const;
template void TransposedStress<2>::add(std::span<const float* const>, double, float*) const;

} // namespace meniscus
