#include <meniscus/core/Text.hpp>
#include <meniscus/foam/MeshFiles.hpp>
#include <meniscus/geometry/plane/Plane.hpp>

#include <fmt/core.h>

namespace meniscus::foam
{

Dictionary blockMeshDictOf(Case& foamCase)
{
    for (const char* name : {"system/blockMeshDict", "constant/polyMesh/blockMeshDict"})
        if (foamCase.has(name))
            return foamCase.read(name);
    if (foamCase.has("constant/polyMesh/boundary"))
        refuse({foamCase.folder() / "constant/polyMesh"}, "a mesh that has no blockMeshDict");
    return foamCase.read("system/blockMeshDict");
}

bool isRefinedLater(Case& foamCase)
{
    if (!foamCase.uses("refineMesh"))
        return false;
    foamCase.change("what refineMesh does is left out: the cells are as fine as the blocks'");
    return true;
}

std::optional<StoredMesh> storedMeshOf(Case& foamCase)
{
    const std::filesystem::path folder = foamCase.folder() / "constant/polyMesh";
    const std::vector<std::filesystem::path> files =
        foamCase.versionsOf("constant/polyMesh/points");
    if (std::error_code error; is_directory(folder, error))
        foamCase.ignore({folder}, "", "the mesh is made from blockMeshDict");
    if (files.empty() || foamCase.script().runs("blockMesh"))
        return std::nullopt;
    if (const std::optional<StoredList> points = readPoints(readTextFile(files[0])))
        return StoredMesh{{files[0]}, {points->min, points->max}};
    foamCase.warn({files[0]}, "cannot read this, to see that blockMesh made it");
    return std::nullopt;
}

template <class Bounds>
void StoredMesh::refuseUnlessAlike(const Bounds& seen, const Bounds& blocks) const
{
    // Few cells along an arc may miss its outermost point by this share of the mesh.
    constexpr double slack = 0.02;
    if (!(norm(seen.min - blocks.min) + norm(seen.max - blocks.max) < slack * blocks.diagonal()))
        refuse(where, fmt::format("a mesh that reaches from {} to {}, while the blocks reach "
                                  "from {} to {}. Remove polyMesh if it is out of date",
                                  textOf(seen.min), textOf(seen.max), textOf(blocks.min),
                                  textOf(blocks.max)));
}

template void StoredMesh::refuseUnlessAlike(const Rectangle&, const Rectangle&) const;
template void StoredMesh::refuseUnlessAlike(const Box&, const Box&) const;

} // namespace meniscus::foam
