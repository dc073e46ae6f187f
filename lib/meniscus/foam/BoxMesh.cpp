#include <meniscus/foam/BoxMesh.hpp>
#include <meniscus/foam/MeshFiles.hpp>
#include <meniscus/foam/Seams.hpp>

#include <fmt/format.h>

namespace meniscus::foam
{
namespace
{

/// Faces of tiles are compared in pairs, and each gap may become a solid.
constexpr double mostTiles = 20'000;

class Builder
{
public:
    Builder(const Hexes& hexes, BoxMesh& mesh) : hexes_(hexes), mesh_(mesh) {}

    void build()
    {
        refuseEmptyPatches();
        for (const Hexes::Block& hex : hexes_.blocks)
            for (const std::size_t vertex : hex.vertices)
                widen(mesh_.extent, hexes_.vertices[vertex]);
        refuseCurves();
        for (const Hexes::Block& hex : hexes_.blocks)
            mesh_.blocks.push_back(blockOf(hex));
        cutTiles();
        for (std::size_t b = 0; b < hexes_.blocks.size(); ++b)
            for (int face = 0; face < 6; ++face)
                addFaces(b, hexes_.blocks[b].face(face / 2, face % 2));
        removeSeams();
    }

private:
    void refuseEmptyPatches() const
    {
        for (const auto& [face, number] : hexes_.patchOf)
            if (const Patch& patch = hexes_.patches[number]; patch.type == "empty")
                refuse(number == 0 ? hexes_.whereBlocks : patch.where,
                       fmt::format("a 3-D mesh with the empty patch '{}', which has the face ({}). "
                                   "In a planar mesh, every block is one cell thick, along the "
                                   "same axis",
                                   patch.name, fmt::join(face, " ")));
    }

    void refuseCurves() const
    {
        for (const auto& [ends, where] : hexes_.whereCurves)
            if (!hexes_.curves.at(ends).empty())
                refuse(where,
                       fmt::format("a 3-D mesh with a curved edge, from vertex {} to {}: each "
                                   "block must be a box along the axes",
                                   ends.first, ends.second));
    }

    /// The axis that a block's direction runs along, if its four edges of that direction are alike.
    std::optional<int> axisOf(const Hexes::Block& hex, int d) const
    {
        const Vector<3> first = edgeOf(hex, d, 0);
        for (int k = 1; k < 4; ++k)
            if (norm(edgeOf(hex, d, k) - first) > mesh_.tolerance())
                return std::nullopt;
        for (int axis = 0; axis < 3; ++axis)
            if (norm(first - first[axis] * Vector<3>::axis(axis)) <= mesh_.tolerance())
                return axis;
        return std::nullopt;
    }

    Vector<3> edgeOf(const Hexes::Block& hex, int d, int k) const
    {
        return hexes_.vertices[hex.corner(d, k, 1)] - hexes_.vertices[hex.corner(d, k, 0)];
    }

    BoxMesh::Block blockOf(const Hexes::Block& hex) const
    {
        BoxMesh::Block block{Box::nothing(), {}, hex.isDividedAlike};
        for (const std::size_t vertex : hex.vertices)
            widen(block.box, hexes_.vertices[vertex]);
        for (int d = 0; d < 3; ++d)
        {
            const std::optional<int> axis = axisOf(hex, d);
            if (!axis || !block.ends[*axis].empty())
                refuse(hex.where, fmt::format("a 3-D mesh with the block ({}), which is no box "
                                              "along the axes",
                                              fmt::join(hex.vertices, " ")));
            const double start = hexes_.vertices[hex.vertices[0]][*axis];
            for (const double share : hex.divisions[d])
                block.ends[*axis].push_back(start + share * edgeOf(hex, d, 0)[*axis]);
            std::ranges::sort(block.ends[*axis]);
        }
        return block;
    }

    void cutTiles()
    {
        double count = 1;
        for (int d = 0; d < 3; ++d)
        {
            std::set<double> places;
            for (const BoxMesh::Block& block : mesh_.blocks)
                places.insert({block.box.min[d], block.box.max[d]});
            std::vector<double>& planes = mesh_.tiles.planes[d];
            for (const double place : places)
                if (planes.empty() || place - planes.back() > mesh_.tolerance())
                    planes.push_back(place);
            count *= double(planes.size() - 1);
        }
        if (count > mostTiles)
            refuse(hexes_.whereBlocks,
                   fmt::format("blocks whose faces cut the mesh into over {} boxes", mostTiles));
        const std::vector<Tiles::Place> all = mesh_.tiles.all().places();
        mesh_.gaps = {all.begin(), all.end()};
        for (std::size_t b = 0; b < mesh_.blocks.size(); ++b)
        {
            const std::vector<Tiles::Place> own = mesh_.tiles.within(mesh_.blocks[b].box).places();
            if (own.empty())
                throw InputError(hexes_.blocks[b].where, "'blocks' has a block with no volume");
            for (const Tiles::Place& place : own)
                if (mesh_.gaps.erase(place) == 0)
                    refuse(hexes_.blocks[b].where, "blocks that overlap");
        }
    }

    void addFaces(std::size_t block, const Hexes::Face& vertices)
    {
        const auto outer = hexes_.patchOf.find(vertices);
        if (outer == hexes_.patchOf.end())
            return;
        Box flat = Box::nothing();
        for (const std::size_t vertex : vertices)
            widen(flat, hexes_.vertices[vertex]);
        const Vector<3> size = flat.size();
        const int axis = int(std::ranges::min_element(size.components) - size.components.begin());
        const Box& box = mesh_.blocks[block].box;
        const int sense = flat.min[axis] < box.centre()[axis] ? -1 : 1;
        for (const Tiles::Place& behind : mesh_.tiles.within(box).beyond(axis, sense).places())
        {
            const Tiles::Place inside = stepFrom(behind, axis, -sense);
            Box side = mesh_.tiles.boxOf({inside, inside});
            side.min[axis] = side.max[axis] = (sense < 0 ? side.min : side.max)[axis];
            mesh_.faces.push_back({side, axis, sense, behind, outer->second});
        }
    }

    /// Takes out the faces that have a block behind them, which only `mergePatchPairs` allows.
    void removeSeams()
    {
        std::map<std::pair<Tiles::Place, Tiles::Place>, std::size_t> patchBetween;
        const auto insideOf = [](const BoxMesh::Face& face)
        { return stepFrom(face.behind, face.axis, -face.sense); };
        for (const BoxMesh::Face& face : mesh_.faces)
            patchBetween[{insideOf(face), face.behind}] = face.patch;
        Seams seams(hexes_.mergedPatches, mesh_.patches);
        std::vector<BoxMesh::Face> kept;
        for (const BoxMesh::Face& face : mesh_.faces)
            if (const auto facing = patchBetween.find({face.behind, insideOf(face)});
                facing != patchBetween.end())
                seams.join(face.patch, facing->second, textOf(face.box.centre()));
            else
                kept.push_back(face);
        seams.refuseUnjoined(mesh_.where);
        mesh_.faces = std::move(kept);
    }

    const Hexes& hexes_;
    BoxMesh& mesh_;
};

} // namespace

BoxMesh::BoxMesh(Case& foamCase, const Hexes& hexes)
    : where(hexes.where), patches(hexes.patches), isRefined(isRefinedLater(foamCase))
{
    Builder(hexes, *this).build();
    if (const std::optional<StoredMesh> stored = storedMeshOf(foamCase))
        stored->refuseUnlessAlike(stored->box, extent);
    for (std::size_t p = 0; p < patches.size(); ++p)
        if (facesOf(p).empty())
            foamCase.ignore(patches[p].where, "the patch " + patches[p].name, "it has no faces");
}

std::vector<BoxMesh::Face> BoxMesh::facesOf(std::size_t patch) const
{
    std::vector<Face> found;
    std::ranges::copy_if(faces, std::back_inserter(found),
                         [&](const Face& face) { return face.patch == patch; });
    return found;
}

bool BoxMesh::isPeriodic(int d) const
{
    return std::ranges::any_of(faces, [&](const Face& face)
                               { return face.axis == d && patches[face.patch].type == "cyclic"; });
}

} // namespace meniscus::foam
