#include <meniscus/geometry/space/SpaceGeometry.hpp>
#include <meniscus/interface/Band.hpp>
#include <meniscus/patch/Levels.hpp>
#include <meniscus/patch/Selection.hpp>

#include <cstring>

namespace meniscus
{

template <int dim>
BasicBand<dim>::BasicBand(const BasicVolumeFraction<dim>& alpha)
    : MeshFollower(alpha.mesh()), alpha_(alpha)
{
    markCells();
}

template <int dim>
void BasicBand<dim>::followMesh()
{
    cells_.clear();
    seams_.clear();
    markCells();
}

template <int dim>
void BasicBand<dim>::markCells()
{
    const Mesh<dim>& mesh = alpha_.mesh();
    const Layout<dim>& layout = mesh.layout();
    places_ = Array<int>(layout.storageSize());
    hasSuspects_.assign(places_.size() / blockLength + 1, 0);
    flags_.assign(hasSuspects_.size() * blockLength, 0);
    mesh.forEachCell([this](Index cell) { flags_[cell] = own; });
    Coordinates<dim> diagonal{};
    diagonal.fill(1);
    for (const Patch<dim>& patch : layout.patches())
    {
        if (patch.coarseness > 0)
            continue;
        Coordinates<dim> size = patch.size;
        for (int& count : size)
            count += 2;
        layout.forEachRow(patch.base - layout.shift(diagonal), size,
                          [&](Index first, int count)
                          {
                              Coordinates<dim> at = layout.coordinates(first);
                              for (Index cell = first; cell < first + count; ++cell, ++at[0])
                                  if (mesh.fraction()[cell] != 0 && layout.isInDomain(at))
                                      markEligible(patch, cell, at);
                          });
    }
}

template <int dim>
void BasicBand<dim>::markEligible(const Patch<dim>& patch, Index cell, const Coordinates<dim>& at)
{
    const Layout<dim>& layout = alpha_.mesh().layout();
    if (layout.hasLevels() && layout.depthInHalo(cell) > 1)
        return;
    flags_[cell] |= eligible;
    bool isAtSeam = false;
    for (int side = 0; side < Cube<dim>::sides && layout.hasLevels(); ++side)
    {
        // No interface comes from a coarser level.
        Coordinates<dim> other = at;
        other[directionOf(side)] += isOwn(cell) ? outwardSign(side) : 0;
        isAtSeam =
            isAtSeam ||
            (layout.depthInHalo(layout.index(patch, other)) > 0 && layout.isInDomain(other) &&
             layout.levels().tiling.holding(0, layout.wrapped(other)) != nullptr);
    }
    for (int d = 0; d < dim && !layout.hasLevels(); ++d)
    {
        const int within = at[d] - patch.first[d];
        isAtSeam = isAtSeam || (within <= 0 && !patch.endsAt(sideOf(d, false))) ||
                   (within >= patch.size[d] - 1 && !patch.endsAt(sideOf(d, true)));
    }
    if (isAtSeam)
        append(seams_, cell);
}

template <int dim>
void BasicBand<dim>::find()
{
    for (Index cell = 0; cell < std::ssize(places_); ++cell)
        if ((flags_[cell] & eligible) != 0)
            suspect(cell);
    examineSuspects();
}

template <int dim>
void BasicBand<dim>::find(std::span<const AlphaChange> changes)
{
    const std::array<Index, dim> strides = alpha_.mesh().layout().strides();
    for (const Item& item : cells_)
        suspect(item.cell);
    for (const auto [cell, gain] : changes)
    {
        suspect(cell);
        for (const Index s : strides)
        {
            suspect(cell - s);
            suspect(cell + s);
        }
    }
    visitEach(seams_,
              [this](Index cell)
              {
                  if (alpha_[cell] > 0)
                      suspect(cell);
              });
    examineSuspects();
}

template <int dim>
void BasicBand<dim>::examineSuspects()
{
    for (const Item& item : cells_)
        places_[item.cell] = 0;
    cells_.clear();
    std::uint8_t* const first = hasSuspects_.data();
    std::uint8_t* block = first;
    while ((block = static_cast<std::uint8_t*>(
                std::memchr(block, 1, hasSuspects_.size() - (block - first)))) != nullptr)
    {
        *block = 0;
        const Index start = (block - first) * blockLength;
        for (Index cell = start; cell < start + blockLength; ++cell)
        {
            const bool isCandidate = flags_[cell] >= (suspected | eligible);
            flags_[cell] &= own | eligible;
            if (isCandidate && alpha_.holdsInterface(cell))
            {
                cells_.push_back({cell, isOwn(cell)});
                places_[cell] = int(cells_.size());
            }
        }
    }
}

template class BasicBand<2>;

// Not the whole class, since space has no segments.
template BasicBand<3>::BasicBand(const BasicVolumeFraction<3>&);
template void BasicBand<3>::followMesh();
template void BasicBand<3>::find();
template void BasicBand<3>::find(std::span<const AlphaChange>);

} // namespace meniscus
