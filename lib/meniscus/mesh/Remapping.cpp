#include <meniscus/mesh/Remapping.hpp>

namespace meniscus
{
namespace
{

/// Round an axis: how far the mean of a cell's children by volume lies from their plain mean.
template <std::size_t count>
double ringSkew(const std::array<double, count>& children, int column)
{
    return ((children[1] - children[0]) + (children[3] - children[2])) / (8 * (2 * column + 1));
}

/// The potential whose differences, as fluxes between a cell's children, take these outflows away.
/// The children are the corners of a cube, whose Laplacian has Walsh functions for eigenvectors.
template <std::size_t count>
std::array<double, count> potentialOf(const std::array<double, count>& outflows)
{
    const auto sign = [](unsigned mode, unsigned n)
    { return 1 - 2 * (std::popcount(mode & n) % 2); };
    std::array<double, count> potential{};
    for (unsigned mode = 1; mode < count; ++mode)
    {
        double amplitude = 0;
        for (unsigned n = 0; n < count; ++n)
            amplitude += sign(mode, n) * outflows[n];
        for (unsigned n = 0; n < count; ++n)
            potential[n] += sign(mode, n) * amplitude / (2.0 * std::popcount(mode) * count);
    }
    return potential;
}

} // namespace

template <int dim>
Remapping<dim>::Remapping(const Layout<dim>& old, const Mesh<dim>& mesh)
    : old_(old), mesh_(mesh), layout_(mesh.layout()), keptFaces_(layout_.storageSize())
{
    for (auto& array : moved_)
        array = mesh.borrowArray();
    planKept();
    for (int coarseness = mesh.grid().levels - 1; coarseness >= 0; --coarseness)
        planGrowth(coarseness);
}

template <int dim>
void Remapping<dim>::planKept()
{
    const Tiling<dim>& before = old_.levels().tiling;
    const Pyramid<dim>& pyramid = before.pyramid();
    std::array<std::vector<Wish<dim>>, dim + 1> wishes;
    // A new node keeps the faces that it shares with an old one.
    const auto keepSide = [&](const Tile<dim>& tile, int side)
    {
        const Block<dim> block = pyramid.blockOf(tile);
        const auto beyond = pyramid.home(tile.coarseness, block.layerAt(side, 1).first);
        const auto* neighbour = beyond ? before.holding(tile.coarseness, *beyond) : nullptr;
        if (!beyond || neighbour == nullptr)
            return;
        const int d = directionOf(side);
        const bool isUpper = outwardSign(side) > 0;
        block.layerAt(side, int(isUpper))
            .forEachCell(
                [&](Coordinates<dim> at)
                {
                    const Index face = layout_.indexOn(tile.coarseness, at);
                    at[d] = (*beyond)[d] + int(!isUpper);
                    wishes[d + 1].push_back({neighbour->rank, tile.coarseness, at, face});
                    keptFaces_[face] |= 1U << d;
                });
    };
    for (const auto& node : layout_.levels().tiling.nodes())
    {
        if (node.rank != layout_.ranks().rank())
            continue;
        if (const auto* same = before.find(node.tile))
            for (int d = -1; d < dim; ++d)
                wishFor(wishes[d + 1], layout_, same->rank, node.tile.coarseness,
                        pyramid.blockOf(node.tile).faces(d));
        else
            for (int side = 0; side < 2 * dim; ++side)
                keepSide(node.tile, side);
    }
    for (int kind = 0; kind <= dim; ++kind)
        kept_[kind] = {old_, std::move(wishes[kind])};
}

template <int dim>
void Remapping<dim>::planGrowth(int coarseness)
{
    const Tiling<dim>& tiling = layout_.levels().tiling;
    const int rank = layout_.ranks().rank();
    Growth& growth = growths_.emplace_back();
    std::vector<Block<dim>> blocks;
    std::array<std::vector<Wish<dim>>, dim> wishes;
    for (const auto& node : tiling.nodes())
        if (node.rank == rank && node.tile.coarseness == coarseness &&
            old_.levels().tiling.find(node.tile) == nullptr)
        {
            const Block<dim> parents =
                blocks.emplace_back(tiling.pyramid().blockOf(node.tile)).halved();
            parents.forEachCell(
                [&](const Coordinates<dim>& at) {
                    growth.families.push_back(
                        {{layout_, tiling.pyramid(), coarseness + 1, at}, at[0]});
                });
            for (int d = 0; d < dim; ++d)
                wishFor(wishes[d], layout_, tiling.find(node.tile.parent())->rank, coarseness + 1,
                        parents.faces(d));
        }
    // A stencil that leans reaches two cells.
    growth.cellsOfParents = Nesting<dim>::fromParents(layout_, tiling, coarseness, blocks, 2);
    for (int d = 0; d < dim; ++d)
        growth.facesOfParents[d] = {layout_, std::move(wishes[d])};
}

template <int dim>
void Remapping<dim>::apply(const StoredValues& values)
{
    // Many arrays are never written, and stay so.
    const auto holdsAny = [this](const std::shared_ptr<Array<double>>& part)
    { return largestOver(old_.levels().held, [x = part->data()](Index c) { return x[c]; }) > 0; };
    if (!layout_.ranks().any(std::ranges::any_of(values.parts, holdsAny)))
        for (const auto& part : values.parts)
            part->resize(layout_.storageSize());
    else if (values.areOnFaces)
        moveFaces(values);
    else
        // Radial momentum is not kept anyway, and grows from the axis as the rings do.
        for (std::size_t k = 0; k < values.parts.size(); ++k)
            moveCells(*values.parts[k],
                      mesh_.isAxisymmetric() && (k > 0 || values.parts.size() == 1));
}

template <int dim>
void Remapping<dim>::putBack(Array<double>& values, const double* moved, const Spans& places) const
{
    clearAndResize(values, layout_.storageSize());
    // Zeros are left unwritten, since they may take no memory.
    for (const Span& span : places)
        if (const double* first = moved + span.first;
            std::any_of(first, first + span.count, [](double value) { return value != 0; }))
            std::copy_n(first, span.count, &values[span.first]);
}

template <int dim>
void Remapping<dim>::averageCellsDown(double* values, bool isWeighedByRings) const
{
    const auto offsets = childOffsets(old_.strides());
    for (const Nesting<dim>& nesting : old_.levels().nestings)
    {
        for (const auto& run : nesting.runs[0])
            for (int i = 0; i < run.count; ++i)
            {
                std::array<double, childCount<dim>> children{};
                double rise = 0;
                for (int n = 0; n < childCount<dim>; ++n)
                {
                    children[n] = values[run.fine + Index{2} * i + offsets[n]];
                    rise += children[n] - children[0];
                }
                const double mean = children[0] + rise / childCount<dim> +
                                    (isWeighedByRings ? ringSkew(children, run.column + i) : 0);
                if (values[run.coarse + i] != mean)
                    values[run.coarse + i] = mean;
            }
        nesting.toParents[0].run(values, values);
    }
}

template <int dim>
void Remapping<dim>::moveCells(Array<double>& values, bool isWeighedByRings)
{
    double* moved = moved_[0]->data();
    averageCellsDown(values.data(), isWeighedByRings);
    kept_[0].run(values.data(), moved);
    const auto offsets = childOffsets(layout_.strides());
    for (const Growth& growth : growths_)
    {
        growth.cellsOfParents.run(moved, moved);
        for (const auto& [family, column] : growth.families)
        {
            const auto children = family.children(moved, layout_.strides());
            const double skew = isWeighedByRings ? ringSkew(children, column) : 0;
            for (int n = 0; n < childCount<dim>; ++n)
                moved[family.firstChild + offsets[n]] = children[n] - skew;
        }
    }
    putBack(values, moved, mesh_.cells());
    layout_.fillMirrored(values.data(), Levels<dim>::shallowHalo);
}

template <int dim>
void Remapping<dim>::sumFacesDown(double* values, int d, double factor) const
{
    const auto offsets = faceOffsets(old_.strides(), d);
    for (const Nesting<dim>& nesting : old_.levels().nestings)
    {
        for (const auto& run : nesting.runs[d + 1])
            for (Index i = 0; i < run.count; ++i)
            {
                double sum = 0;
                for (const Index offset : offsets)
                    sum += values[run.fine + 2 * i + offset];
                if (values[run.coarse + i] != factor * sum)
                    values[run.coarse + i] = factor * sum;
            }
        nesting.toParents[d + 1].run(values, values);
    }
}

template <int dim>
void Remapping<dim>::moveFaces(const StoredValues& values)
{
    Arrays moved{};
    for (int d = 0; d < dim; ++d)
    {
        moved[d] = moved_[d]->data();
        sumFacesDown(values.parts[d]->data(), d, values.isFlux() ? 1 : 2.0 / childCount<dim>);
        kept_[d + 1].run(values.parts[d]->data(), moved[d]);
    }
    for (const Growth& growth : growths_)
    {
        for (int d = 0; d < dim; ++d)
            growth.facesOfParents[d].run(moved[d], moved[d]);
        for (const auto& [family, column] : growth.families)
            splitFaces(moved, family, column, values.isFlux());
    }
    for (int d = 0; d < dim; ++d)
        putBack(*values.parts[d], moved[d], mesh_.faces(d));
}

/// An outer face gets its parent's value for each unit of area, and an inner one the mean of the
/// two outer ones. Of a flux, the inner ones then give each child the parent's divergence.
template <int dim>
void Remapping<dim>::splitFaces(const Arrays& values, const Family<dim>& family, int column,
                                bool isFlux) const
{
    constexpr int count = childCount<dim>;
    const auto offsets = childOffsets(layout_.strides());
    // At so many children's widths from the parent's lower side, for a ring; and for a flux alone.
    const auto areaAt = [&](double x)
    { return isFlux && mesh_.isAxisymmetric() ? 2 * column + x : 1; };
    std::array<double, count> outflows{};
    for (int d = 0; d < dim; ++d)
        for (int n = 0; n < count; ++n)
        {
            if ((n >> d & 1) != 0)
                continue;
            const Index s = layout_.stride(d);
            double* faces = values[d] + family.firstChild + offsets[n];
            const double share =
                !isFlux ? 1 : (d == 0 ? 1 : areaAt(n % 2 + 0.5) / areaAt(1)) * 2 / count;
            for (const Index upper : {0, 1})
                if ((keptFaces_[faces + 2 * upper * s - values[d]] >> d & 1) == 0)
                    faces[2 * upper * s] = share * values[d][family.parent + upper * s];
            const auto perArea = [&](double value, int x) {
                return d > 0 ? value : areaAt(x) > 0 ? value * areaAt(1) / areaAt(x) : 0;
            };
            faces[s] = (perArea(faces[0], 0) + perArea(faces[2 * s], 2)) / 2;
            outflows[n] += faces[s] - faces[0];
            outflows[n + (1 << d)] += faces[2 * s] - faces[s];
        }
    if (!isFlux)
        return;

    double total = 0;
    for (const double outflow : outflows)
        total += outflow;
    for (int n = 0; n < count; ++n)
        outflows[n] -= total / count * areaAt(n % 2 + 0.5) / areaAt(1);
    const std::array<double, count> potential = potentialOf(outflows);
    for (int d = 0; d < dim; ++d)
        for (int n = 0; n < count; ++n)
            if ((n >> d & 1) != 0)
                values[d][family.firstChild + offsets[n]] += potential[n] - potential[n - (1 << d)];
}

template class Remapping<2>;
template class Remapping<3>;

} // namespace meniscus
