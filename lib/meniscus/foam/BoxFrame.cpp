#include <meniscus/foam/Cells.hpp>
#include <meniscus/foam/Cubes.hpp>
#include <meniscus/foam/Frame.hpp>
#include <meniscus/foam/Gaps.hpp>
#include <meniscus/foam/MixedWall.hpp>

#include <fmt/format.h>

namespace meniscus::foam
{
namespace
{

/// The low and then the high side of each axis.
constexpr std::array<std::string_view, 6> sideNames{"left", "right", "bottom",
                                                    "top",  "back",  "front"};

class BoxFrame
{
public:
    BoxFrame(Case& foamCase, const BoxMesh& mesh, const std::vector<Condition>& conditions)
        : case_(foamCase), mesh_(mesh), conditions_(conditions), box_(mesh.extent)
    {
        sortFaces();
        for (int side = 0; side < 6; ++side)
            refuseMixed(side);
    }

    std::string text()
    {
        const Cubes cubes(mesh_, {mobilityOf(movingSide(0)), mobilityOf(movingSide(1)),
                                  mobilityOf(movingSide(2))});
        spacing_ = cubes.spacing;
        for (int side = 0; side < 6; ++side)
            sides_[side] = wallOf(facesOn_[side], conditions_, spacing_);
        for (const Gap& gap : gapsOf(mesh_))
            addSolids(gap);
        for (int d = 0; d < 3; ++d)
            if (std::abs(cubes.excess[d]) > mesh_.tolerance())
                moveOut(movingSide(d), cubes.excess[d], cubes.fits[d]);
        noteCells(cubes);

        std::string text =
            fmt::format("mesh    {{ origin {}; size {}; cells ({}); }}\n\nboundaries\n{{\n",
                        textOf(box_.min), textOf(box_.size()), fmt::join(cubes.counts, " "));
        for (int side = 0; side < 6; ++side)
            text += sides_[side].asSide(sideNames[side]);
        return text + "}\n" + (solids_.empty() ? "" : "\nsolids\n{\n" + solids_ + "}\n");
    }

private:
    const Patch& patchOf(const BoxMesh::Face& face) const { return mesh_.patches[face.patch]; }
    const Condition& conditionOn(int side) const { return conditions_[facesOn_[side][0].patch]; }

    void sortFaces()
    {
        for (const BoxMesh::Face& face : mesh_.faces)
            if (!mesh_.gaps.contains(face.behind))
                facesOn_[2 * face.axis + int(face.sense > 0)].push_back(face);
            else if (conditions_[face.patch].kind != Condition::Kind::wall)
                refuse(patchOf(face).where,
                       fmt::format("the patch '{}', which is no wall, and does not lie on a side "
                                   "of the box round the mesh",
                                   patchOf(face).name));
    }

    void refuseMixed(int side) const
    {
        const Patch& first = patchOf(facesOn_[side][0]);
        for (const BoxMesh::Face& face : facesOn_[side])
            if (!canShareWall(conditionOn(side), conditions_[face.patch]))
                refuse(patchOf(face).where,
                       fmt::format("the patches '{}' and '{}', which share the {} side of a 3-D "
                                   "mesh, and differ in more than a constant angle",
                                   first.name, patchOf(face).name, sideNames[side]));
        const int opposite = side ^ 1;
        if (conditionOn(side).type == "periodic" &&
            (conditionOn(opposite) != conditionOn(side) ||
             !areOpposite(mesh_, facesOn_[side], facesOn_[opposite])))
            refuse(first.where, fmt::format("the cyclic patch '{}', which has no like one straight "
                                            "across the mesh from it",
                                            first.name));
    }

    Mobility mobilityOf(int side) const
    {
        const Condition::Kind kind = conditionOn(side).kind;
        return kind == Condition::Kind::wall   ? Mobility::wall
               : kind == Condition::Kind::open ? Mobility::opening
                                               : Mobility::fixed;
    }

    int movingSide(int axis) const
    {
        return mobilityOf(2 * axis) < mobilityOf(2 * axis + 1) ? 2 * axis : 2 * axis + 1;
    }

    void moveOut(int side, double distance, bool isSlight)
    {
        const int d = side / 2;
        const bool isHigh = side % 2 == 1;
        (isHigh ? box_.max : box_.min)[d] += isHigh ? distance : -distance;
        if (!isSlight && mobilityOf(side) == Mobility::wall)
        {
            Box slab = withMargins(mesh_, mesh_.extent);
            (isHigh ? slab.min : slab.max)[d] = (isHigh ? mesh_.extent.max : mesh_.extent.min)[d];
            case_.change(fmt::format("the wall of the {} side is {}, so that cells are cubes",
                                     sideNames[side], addSolid(slab, sides_[side])));
            return;
        }
        if (const std::optional<std::string>& flow = sides_[side].flowElsewhere)
            sides_[side].flow = *flow;
        case_.change(fmt::format("the {} side moves {} by {:.2g} %, so that cells are cubes",
                                 sideNames[side], distance > 0 ? "out" : "in",
                                 100 * std::abs(distance) / mesh_.extent.size()[d]));
    }

    void noteCells(const Cubes& cubes) const
    {
        const auto [x, y, z] = cubes.counts;
        const auto hasOtherCells = [&](const BoxMesh::Block& block)
        {
            Vector<3> asCubes;
            for (int d = 0; d < 3; ++d)
                asCubes[d] = double(block.ends[d].size() - 1) * spacing_;
            return norm(asCubes - block.box.size()) > mesh_.tolerance();
        };
        if (std::ranges::any_of(mesh_.blocks, hasOtherCells))
            case_.ignore(mesh_.where, "all but the finest cells of blocks",
                         "the cells are cubes of one size");
        case_.change(fmt::format("the {} cells of the blocks are {} x {} x {} cubes of {:.4g} m",
                                 cellCountOf(mesh_), x, y, z, spacing_));
    }

    void addSolids(const Gap& gap)
    {
        refuseUnlessOneWall(gap.faces, mesh_.patches, conditions_);
        const Condition wall = wallOf(gap.faces, conditions_, spacing_);
        std::vector<std::string> names;
        names.reserve(gap.boxes.size());
        for (const Box& box : gap.boxes)
            names.push_back(addSolid(withMargins(mesh_, box), wall));
        for (const BoxMesh::Face& face : gap.faces)
            case_.change(fmt::format("where there is no block, '{}' bounds {}", patchOf(face).name,
                                     fmt::join(names, ", ")));
    }

    /// Returns its name.
    std::string addSolid(const Box& box, const Condition& wall)
    {
        std::string name = fmt::format("solid{}", ++count_);
        solids_ += fmt::format("    {} {{ {}{} }}\n", name, boxText(box), wall.keys());
        return name;
    }

    Case& case_;
    const BoxMesh& mesh_;
    const std::vector<Condition>& conditions_;
    Box box_;
    double spacing_ = 0;
    /// The box touches a block on each side, so none is empty.
    std::array<Faces<3>, 6> facesOn_;
    std::array<Condition, 6> sides_;
    std::string solids_;
    int count_ = 0;
};

} // namespace

std::string frameOf(Case& foamCase, const BoxMesh& mesh, const std::vector<Condition>& conditions)
{
    return BoxFrame(foamCase, mesh, conditions).text();
}

} // namespace meniscus::foam
