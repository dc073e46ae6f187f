#include <meniscus/cut/CellCutter.hpp>
#include <meniscus/cut/CubeCutter.hpp>
#include <meniscus/mesh/Mesh.hpp>
#include <meniscus/mesh/Neighbours.hpp>

#include <cassert>
#include <utility>

namespace meniscus
{
namespace
{

bool isWithin(const Solid& solid, const Point& x)
{
    return solid.shape->contains(x);
}

bool isWithin(const Solid& solid, const Point3D& x)
{
    return solid.shape3D->distance(x) < 0;
}

template <int dim>
[[noreturn]] void refuseFilledMesh(const std::vector<Solid>& solids, const Grid<dim>& grid)
{
    const std::string cause = "the solids leave no fluid in the mesh";
    const Vector<dim> far = grid.lowerCorner(grid.cells);
    for (const Solid& solid : solids)
        if (isWithin(solid, grid.origin) && isWithin(solid, 0.5 * (grid.origin + far)) &&
            isWithin(solid, far))
            throw InputError(solid.where, std::string(cause)
                                              .append("; is 'solids.")
                                              .append(solid.name)
                                              .append("' given in metres?"));
    throw InputError(solids[0].where, cause);
}

template <int dim>
StackOf<dim> layersOf(const std::vector<Solid>& solids)
{
    for (const Solid& solid : solids)
        if (dim == 2 ? !solid.shape : !solid.shape3D)
            throw InputError(solid.where, "the solid has no shape of the mesh's dimension");
    if constexpr (dim == 2)
        return stackOf(solids);
    else
        return stack3DOf(solids);
}

} // namespace

template <int dim>
Mesh<dim>::Mesh(const Grid<dim>& grid, const Communicator& ranks, std::vector<Solid> solids,
                const StackOf<dim>* phases, const Demand<dim>* lasting)
    : grid_(grid),
      partition_(grid.levels > 0
                     ? std::nullopt
                     : std::optional(Partition<dim>(grid, ranks, layersOf<dim>(solids), phases))),
      followers_(grid.levels > 0 ? std::make_shared<MeshFollower::List>() : nullptr),
      layout_(partition_ ? Layout<dim>(ranks, grid.cells, grid.periodic, partition_->ownPatches,
                                       Grid<dim>::halo)
                         : firstLevels(ranks, solids, phases, lasting)),
      walls_{std::move(solids)},
      zeros_(hasLevels() ? 2 * room_ : layout_.storageSize() + 2 * placeAmidZeros())
{
    assert(grid.levels <= grid.mostLevels());

    build();
    if (regions_.count == 0)
        refuseFilledMesh(walls_.solids, grid);
}

/// All that follows from the layout.
template <int dim>
void Mesh<dim>::build()
{
    layout_.place(grid_.origin, grid_.spacing);
    renew(fraction_, 1);
    for (int d = 0; d < dim && hasSolids(); ++d)
        renew(open_[d], 1);
    walls_.cells.clear();
    walls_.segments.clear();
    cutCells(grid_, layout_, walls_, fraction_, open_);
    if (hasSolids())
    {
        renew(inverseFraction_);
        layout_.forEachWithHalo(
            [this](Index cell)
            { inverseFraction_[cell] = fraction_[cell] > 0 ? 1 / fraction_[cell] : 0; });
    }
    if (isWeighted())
        weighCells();

    const auto isFluid = [this](Index cell) { return fraction_[cell] > 0; };
    cells_ = layout_.spansWhere(isFluid, -1, [this](Index cell) { return open(0)[cell] == 0; });
    for (int d = 0; d < dim; ++d)
        faces_[d] = layout_.spansWhere(
            [&](Index face) { return isFluid(face) || isFluid(face - stride(d)); }, d);
    listBoundaryFaces();
    listCellsNearSolids();
    wavefront_ = {layout_, clearOfSolids_, 2, 2};
    regions_ = findRegions(*this);
}

template <int dim>
void Mesh<dim>::renew(Array<double>& array, double value) const
{
    if (array.capacity() == 0)
        array = newArray();
    else
        clearAndResize(array, layout_.storageSize());
    if (value != 0)
        layout_.fill(array.data(), value);
}

template <int dim>
void Mesh<dim>::weighCells()
{
    const int areas = hasSolids() || hasLevels() ? dim : 1;
    const int links = hasLevels() && (dim > 2 || isAxisymmetric()) ? dim : 0;
    renew(weighted_.volume);
    renew(weighted_.inverseVolume);
    for (int d = 0; d < areas; ++d)
        renew(weighted_.area[d]);
    for (int d = 0; d < links; ++d)
        renew(weighted_.link[d]);
    if (hasSolids())
        renew(weighted_.inverseWeight);
    if (hasLevels())
        renew(weighted_.inverseSpacing);

    const auto faceWeight = [this](Index cell, int d)
    {
        if (d == 0 || !isAxisymmetric() || !hasSolids())
            return weight(cell, {d == 0 ? -0.5 : 0, 0});
        return layout_.depthInHalo(cell) < layout_.halo()
                   ? weight(cell,
                            {(faceCentroid(cell, 1) - centre(cell))[0] / metricAt(cell).spacing, 0})
                   : 0;
    };
    layout_.forEachWithHalo(
        [&](Index cell)
        {
            const double width = 1 << layout_.coarsenessOf(cell);
            const double side = dim > 2 ? square(width) : width;
            const double volume =
                side * width * fraction_[cell] *
                (isAxisymmetric() ? weight(cell, {walls_.centroidOf(cell)[0], 0}) : 1);
            weighted_.volume[cell] = volume;
            weighted_.inverseVolume[cell] = volume > 0 ? 1 / volume : 0;
            for (int d = 0; d < areas; ++d)
                weighted_.area[d][cell] = side * open(d)[cell] * faceWeight(cell, d);
            for (int d = 0; d < links; ++d)
                weighted_.link[d][cell] = weighted_.area[d][cell] / width;
            if (hasSolids())
                weighted_.inverseWeight[cell] = 1 / (side * width * weight(cell));
            if (hasLevels())
                weighted_.inverseSpacing[cell] = 1 / (width * grid_.spacing);
        });
}

template <int dim>
void Mesh<dim>::listBoundaryFaces()
{
    boundary_ = {};
    for (const Patch<dim>& patch : layout_.patches())
        for (int side = 0; side < 2 * dim; ++side)
        {
            const int d = directionOf(side);
            std::vector<BoundaryFace>& faces = boundary_[side];
            const auto add = [&](Index cell) {
                faces.push_back({cell, cell + (outwardSign(side) > 0 ? stride(d) : 0)});
            };
            if (patch.endsAt(side))
                layout_.forEachOnSide(patch, side, 0, add);
            std::erase_if(faces, [&](const BoundaryFace& at) { return open(d)[at.face] == 0; });
        }
}

template <int dim>
void Mesh<dim>::listCellsNearSolids()
{
    const auto isCut = [this](Index cell)
    {
        return sumDirections<dim>([&](int d)
                                  { return open(d)[cell] + open(d)[cell + stride(d)]; }) < 2 * dim;
    };
    const auto isNear = [&](Index cell)
    { return hasSolids() && std::ranges::any_of(blockAround(*this, cell), isCut); };
    nearSolids_.clear();
    clearOfSolids_.clear();
    isNearSolid_ = Array<char>(layout_.storageSize());
    for (const Span& span : cells_)
    {
        const Spans* running = nullptr;
        for (Index i = 0; i < span.count; ++i)
        {
            if (isNear(span.first + i))
                isNearSolid_[span.first + i] = 1;
            Spans& part = isNearSolid(span.first + i) ? nearSolids_ : clearOfSolids_;
            if (std::exchange(running, &part) != &part)
                part.push_back({span.first + i, span.packed + i, 0});
            ++part.back().count;
        }
    }
}

template <int dim>
Vector<dim> Mesh<dim>::centroid(Index cell) const
{
    return centre(cell) + metricAt(cell).spacing * walls_.centroidOf(cell);
}

template <int dim>
Vector<dim> Mesh<dim>::faceCentroid(Index cell, int d) const
{
    const double spacing = metricAt(cell).spacing;
    Vector<dim> x = centre(cell) - spacing / 2 * Vector<dim>::axis(d);
    if constexpr (dim == 2)
    {
        if (const WallCell* above = walls_.at(cell))
            x[1 - d] += spacing * above->openCentres[sideOf(d, false)];
        else if (const WallCell* below = walls_.at(cell - stride(d)))
            x[1 - d] += spacing * below->openCentres[sideOf(d, true)];
    }
    else if (const bool isAbove = walls_.at(cell) != nullptr;
             open(d)[cell] > 0 && open(d)[cell] < 1)
        if (const WallCell3D* cut = walls_.at(isAbove ? cell : cell - stride(d)))
        {
            Point3D offset = centroidOf(cut->cuts.openPart(sideOf(d, !isAbove)));
            offset[d] = 0;
            x += spacing * offset;
        }
    return x;
}

template <int dim>
std::size_t Mesh<dim>::spanOf(Index cell) const
{
    assert(fraction_[cell] > 0 && layout_.depthInHalo(cell) == 0 && "an own cell with fluid");
    return std::ranges::upper_bound(cells_, cell, {}, &Span::first) - cells_.begin() - 1;
}

template <int dim>
Index Mesh<dim>::packedNumber(Index cell) const
{
    const Span& span = cells_[spanOf(cell)];
    return span.packed + cell - span.first;
}

template <int dim>
Array<double> Mesh<dim>::newArray(double value) const
{
    Array<double> array =
        hasLevels() ? newSparseArray() : denseArray<double>(layout_.storageSize());
    if (value != 0)
        layout_.fill(array.data(), value);
    return array;
}

template <int dim>
Array<double> Mesh<dim>::newSparseArray() const
{
    return growingArray<double>(layout_.storageSize(), room_);
}

template <int dim>
void Mesh<dim>::releaseScratch() const
{
    std::erase_if(scratch_, [](const auto& array) { return array.use_count() == 1; });
}

template <int dim>
std::shared_ptr<Array<double>> Mesh<dim>::borrowArray() const
{
    for (const auto& array : scratch_)
        if (array.use_count() == 1)
            return array;
    return scratch_.emplace_back(std::make_shared<Array<double>>(newArray()));
}

template class Mesh<2>;
template class Mesh<3>;

} // namespace meniscus
