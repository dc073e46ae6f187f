#include <meniscus/foam/MeshPlane.hpp>
#include <meniscus/geometry/plane/Plane.hpp>

#include <fmt/core.h>

#include <utility>

namespace meniscus::foam
{
namespace
{

/// Of a mesh's thickness: what arithmetic leaves of the difference between equal coordinates.
constexpr double roundingError = 1e-6;
/// Of a wedge's thickness: people round its vertices to two or three digits.
constexpr double wedgeTolerance = 0.02;

/// Where an edge across the plane starts and ends.
struct Rung
{
    Vector<3> foot;
    double low;
    double high;

    double length() const { return high - low; }
};

std::optional<int> directionAlong(const Hexes& mesh, const Hexes::Block& block, int axis)
{
    for (int d = 2; d >= 0; --d)
    {
        double along = 0;
        double aside = 0;
        for (int k = 0; k < 4; ++k)
        {
            Vector<3> step =
                mesh.vertices[block.corner(d, k, 1)] - mesh.vertices[block.corner(d, k, 0)];
            along = std::max(along, std::abs(std::exchange(step[axis], 0)));
            aside = std::max(aside, norm(step));
        }
        if (block.divisions[d].size() == 2 && aside < roundingError * along)
            return d;
    }
    return std::nullopt;
}

class Finder
{
public:
    Finder(Case& foamCase, const Hexes& mesh, MeshPlane& plane)
        : case_(foamCase), mesh_(mesh), plane_(plane)
    {
    }

    void find()
    {
        findThinAxis();
        const Rung widest = *std::ranges::max_element(rungs_, {}, &Rung::length);
        plane_.middle = (widest.low + widest.high) / 2;
        plane_.thickness = widest.length();
        const bool isSlab = std::ranges::all_of(rungs_,
                                                [&](const Rung& rung)
                                                {
                                                    return std::abs(rung.low - widest.low) +
                                                               std::abs(rung.high - widest.high) <=
                                                           roundingError * widest.length();
                                                });
        if (case_.uses("extrudeMesh"))
            return isSlab ? revolve(case_.read("system/extrudeMeshDict"))
                          : refuse(mesh_.whereBlocks,
                                   "blocks that are no slab, and that extrudeMesh changes");
        if (!isSlab)
            fitWedge(widest);
        refuseFrontOrBackUnless(isSlab ? "empty symmetry symmetryPlane" : "wedge");
    }

private:
    /// Tries z first.
    void findThinAxis()
    {
        for (int axis = 2; axis >= 0; --axis)
        {
            plane_.thinDirections.clear();
            rungs_.clear();
            for (const Hexes::Block& block : mesh_.blocks)
                if (const std::optional<int> d = directionAlong(mesh_, block, axis))
                {
                    plane_.thinDirections.push_back(*d);
                    for (int k = 0; k < 4; ++k)
                    {
                        const Vector<3>& foot = mesh_.vertices[block.corner(*d, k, 0)];
                        const double top = mesh_.vertices[block.corner(*d, k, 1)][axis];
                        rungs_.push_back(
                            {foot, std::min(foot[axis], top), std::max(foot[axis], top)});
                    }
                }
            plane_.axes = {axis == 0 ? 1 : 0, axis == 2 ? 1 : 2, axis};
            if (plane_.thinDirections.size() == mesh_.blocks.size())
                return;
        }
        refuse(mesh_.whereBlocks,
               "a wedge that is not one cell thick in every block, evenly on both sides of a plane "
               "of two axes, or a 3-D mesh that extrudeMesh changes");
    }

    void fitWedge(const Rung& widest)
    {
        const Rung thinnest = *std::ranges::min_element(rungs_, {}, &Rung::length);
        for (const int radial : {plane_.axes[0], plane_.axes[1]})
        {
            const double slope = (widest.length() - thinnest.length()) /
                                 (widest.foot[radial] - thinnest.foot[radial]);
            const double axisAt = thinnest.foot[radial] - thinnest.length() / slope;
            const auto misfitOf = [&](const Rung& rung)
            {
                const double half = slope * (rung.foot[radial] - axisAt) / 2;
                return (std::abs(plane_.middle - half - rung.low) +
                        std::abs(plane_.middle + half - rung.high)) /
                       widest.length();
            };
            const double misfit = misfitOf(*std::ranges::max_element(rungs_, {}, misfitOf));
            if (!std::isnormal(slope) || !(misfit < wedgeTolerance))
                continue;
            if (misfit > roundingError)
                case_.ignore(mesh_.where, "the rounding of vertices", "a wedge has flat faces");
            // The axis of a ring is known no better than its vertices are rounded.
            const bool isAtZero = thinnest.length() > 0 &&
                                  std::abs(slope * axisAt) < wedgeTolerance * widest.length();
            setAxis(radial, isAtZero ? 0 : axisAt);
            plane_.thickness = widest.length() / plane_.point(widest.foot)[0];
            return;
        }
        refuse(mesh_.whereBlocks,
               "blocks that are one cell thick, and lie neither between two parallel planes, "
               "nor in a wedge that is even on both sides of a plane of two axes");
    }

    void setAxis(int radial, double axisAt)
    {
        if (radial != plane_.axes[0])
            std::swap(plane_.axes[0], plane_.axes[1]);
        plane_.isWedge = true;
        plane_.axisAt = axisAt;
        const auto radiusOf = [&](const Rung& rung) { return rung.foot[radial] - axisAt; };
        const double low = radiusOf(*std::ranges::min_element(rungs_, {}, radiusOf));
        const double high = radiusOf(*std::ranges::max_element(rungs_, {}, radiusOf));
        if (std::min(-low, high) > roundingError * (high - low))
            refuse(mesh_.whereBlocks, "a wedge that lies on both sides of its axis");
        plane_.outward = high > -low ? 1 : -1;
    }

    /// extrudeMesh turns one face of a slab about an axis.
    void revolve(const Dictionary& extrusion)
    {
        const Value model = extrusion[{"extrudeModel"}];
        if (model.text() != "wedge" || extrusion[{"constructFrom"}].text() != "patch" ||
            !isAmong(extrusion.get({"sourceCase"}, ".").text(), ". ./ $FOAM_CASE <case>"))
            refuse(
                model.where(),
                "a mesh that extrudeMesh changes, other than into a wedge of a patch of this case");
        plane_.middle = placeOfPatches(extrusion[{"sourcePatches"}]);

        const Dictionary sector =
            extrusion.isSection("sectorCoeffs")  ? extrusion.section("sectorCoeffs")
            : extrusion.isSection("wedgeCoeffs") ? extrusion.section("wedgeCoeffs")
                                                 : extrusion;
        const Vector<3> onAxis = valueOfAny(sector, {"point", "axisPt"}).vector<3>();
        const Vector<3> axis = directionOf(sector[{"axis"}]);
        const int radial = plane_.axes[axis[plane_.axes[0]] == 0 ? 0 : 1];
        if (axis[radial] != 0 || axis[plane_.axes[2]] != 0 ||
            std::abs(plane_.offsetOf(onAxis)) > roundingError * plane_.thickness)
            refuse(sector.where(), "a wedge whose axis is not along x, y or z, within its patch");
        setAxis(radial, onAxis[radial]);
        plane_.thickness = std::sin(sector[{"angle"}].positive() * degree);
        if (!(plane_.thickness > 0))
            sector[{"angle"}].fail("must be a few degrees");
        case_.ignoreUnread(extrusion,
                           "exposedPatchName flipNormals merge* nLayers expansionRatio thickness "
                           "*Coeffs",
                           "a wedge is one cell thick");
    }

    /// Along the thin axis, for patches that are the whole front or the whole back.
    double placeOfPatches(const Value& names) const
    {
        std::set<std::string> sources;
        for (const Value& name : names.list())
            sources.insert(name.text());
        std::set<double> places;
        std::size_t count = 0;
        for (const auto& [face, patch] : mesh_.patchOf)
            if (sources.contains(mesh_.patches[patch].name))
            {
                ++count;
                for (const std::size_t vertex : face)
                    places.insert(mesh_.vertices[vertex][plane_.axes[2]]);
            }
        if (places.size() != 1 || count != mesh_.blocks.size())
            refuse(names.where(), "a wedge of other than the whole front or back of the blocks");
        return *places.begin();
    }

    void refuseFrontOrBackUnless(std::string_view types) const
    {
        for (std::size_t b = 0; b < mesh_.blocks.size(); ++b)
            for (const int side : {0, 1})
            {
                const auto outer =
                    mesh_.patchOf.find(mesh_.blocks[b].face(plane_.thinDirections[b], side));
                if (outer == mesh_.patchOf.end())
                    refuse(mesh_.whereBlocks, "blocks that overlap");
                if (const Patch& patch = mesh_.patches[outer->second]; !isAmong(patch.type, types))
                    refuse(patch.where,
                           fmt::format("a 3-D mesh of one cell's thickness: the patch '{}' on its "
                                       "front or back is {}, and not {}",
                                       patch.name, patch.type, types.substr(0, types.find(' '))));
            }
    }

    Case& case_;
    const Hexes& mesh_;
    MeshPlane& plane_;
    std::vector<Rung> rungs_;
};

} // namespace

MeshPlane::MeshPlane(Case& foamCase, const Hexes& mesh)
{
    Finder(foamCase, mesh, *this).find();
    if (isWedge)
        foamCase.change(fmt::format("the wedge of {:.4g} degrees is a whole turn: x is the "
                                    "distance from {} = {}, and {} is y",
                                    2 * std::atan(thickness / 2) / degree, "xyz"[axes[0]],
                                    textOf(axisAt), "xyz"[axes[1]]));
    else if (axes[2] != 2)
        foamCase.change(fmt::format("{} and {} are x and y", "xyz"[axes[0]], "xyz"[axes[1]]));
}

Vector<3> MeshPlane::inSpace(const Point& x) const
{
    Vector<3> lifted;
    lifted[axes[0]] = axisAt + outward * x[0];
    lifted[axes[1]] = x[1];
    lifted[axes[2]] = middle;
    return lifted;
}

bool isThreeDimensional(const Case& foamCase, const Hexes& mesh)
{
    for (int axis = 0; axis < 3; ++axis)
        if (std::ranges::all_of(mesh.blocks, [&](const Hexes::Block& block)
                                { return directionAlong(mesh, block, axis).has_value(); }))
            return false;
    return !foamCase.uses("extrudeMesh") &&
           std::ranges::count(mesh.patches, "wedge", &Patch::type) == 0;
}

} // namespace meniscus::foam
