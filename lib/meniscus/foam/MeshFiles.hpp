#pragma once

#include <meniscus/foam/Box.hpp>
#include <meniscus/foam/Case.hpp>

namespace meniscus::foam
{

Dictionary blockMeshDictOf(Case& foamCase);

/// Whether OpenFOAM's cells are finer than those of the blocks, which it notes as a change.
bool isRefinedLater(Case& foamCase);

/// The solver reads `polyMesh`, which another tool may have made, scaled or moved.
struct StoredMesh
{
    /// `seen` is `box` in the coordinates of `blocks`. Each is a Box or a Rectangle.
    template <class Bounds>
    void refuseUnlessAlike(const Bounds& seen, const Bounds& blocks) const;

    Location where;
    Box box;
};

/// Nothing if there is none, or if the script makes it afresh.
std::optional<StoredMesh> storedMeshOf(Case& foamCase);

} // namespace meniscus::foam
