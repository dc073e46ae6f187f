#include <meniscus/foam/Regions.hpp>

#include <fmt/core.h>

namespace meniscus::foam
{
namespace
{

Vector<3> directionInPlane(const MeshPlane& plane, const Value& value)
{
    const Vector<3> direction = directionOf(value);
    if (direction[plane.axes[2]] != 0)
        refuse(value.where(), "a shape that is tilted out of the plane of the mesh");
    return direction;
}

/// Half the width of a round body in the mesh. The tool sees it on the front and on the back.
double radiusInMesh(const MeshPlane& plane, const Dictionary& file, const Vector<3>& origin)
{
    const double squared = square(file[{"radius"}].positive()) - square(plane.offsetOf(origin)) -
                           (plane.isWedge ? 0 : square(plane.thickness / 2));
    if (!(squared > 0))
        refuse(file.where(), "a shape that misses the front or the back of the mesh");
    return std::sqrt(squared);
}

std::string cylinderText(const MeshPlane& plane, const Dictionary& file, const Vector<3>& origin)
{
    if (plane.direction(directionOf(file[{"direction"}])) == Point{})
        return circleText(plane.point(origin), file[{"radius"}].positive());
    const Point across = leftOf(plane.direction(directionInPlane(plane, file[{"direction"}])));
    return expressionText(fmt::format("mag({}) - {}",
                                      linearText(across, -dot(across, plane.point(origin))),
                                      textOf(radiusInMesh(plane, file, origin))));
}

template <int dim>
std::string waveLevelSet(const Dictionary& file, const Vector<dim>& origin, const Vector<dim>& up,
                         const Vector<dim>& along)
{
    return fmt::format("{} - ({})*sin(2*pi*({})/{})", linearText(up, -dot(up, origin)),
                       textOf(file[{"amplitude"}].number()), linearText(along, -dot(along, origin)),
                       textOf(file[{"period"}].positive()));
}

std::string waveText(const MeshPlane& plane, const Dictionary& file, const Point& origin)
{
    const Point up = plane.direction(directionInPlane(plane, file[{"up"}]));
    const Point along = plane.direction(directionInPlane(plane, file[{"direction"}]));
    return expressionText(waveLevelSet(file, origin, up, along));
}

/// The normal that points out of the first phase.
template <int dim>
Vector<dim> outwardOf(Case& foamCase, const std::string& tool, const Vector<dim>& given)
{
    // The two tools' own examples have the liquid on opposite sides.
    const Vector<dim> normal = tool == "initAlphaField" ? -given : given;
    foamCase.change(fmt::format("the first phase lies towards {} from the plane of {}; versions of "
                                "the tool differ in this",
                                textOf(-normal), tool));
    return normal;
}

std::string planeText(Case& foamCase, const MeshPlane& plane, const std::string& tool,
                      const Dictionary& file, const Point& origin)
{
    const Value given = valueOfAny(file, {"normal", "direction"});
    const Point normal = outwardOf(foamCase, tool, plane.direction(directionInPlane(plane, given)));
    return fmt::format("shape halfPlane; point {}; normal {};", textOf(origin), textOf(normal));
}

Selection<2> shapeOf(Case& foamCase, const BlockMesh& mesh, const std::string& tool,
                     const Dictionary& file, const Vector<3>& origin)
{
    const MeshPlane& plane = mesh.plane;
    const std::string type = file[{"type"}].text();
    return {type == "sphere" ? circleText(plane.point(origin), radiusInMesh(plane, file, origin))
            : type == "cylinder" ? cylinderText(plane, file, origin)
            : type == "sin"      ? waveText(plane, file, plane.point(origin))
                                 : planeText(foamCase, plane, tool, file, plane.point(origin))};
}

Selection<3> shapeOf(Case& foamCase, const BoxMesh& mesh, const std::string& tool,
                     const Dictionary& file, const Vector<3>& origin)
{
    const std::string type = file[{"type"}].text();
    if (type == "sphere")
        return sphereOf(origin, file[{"radius"}].positive());
    if (type == "plane")
        return halfSpaceOf(
            origin,
            outwardOf(foamCase, tool, directionOf(valueOfAny(file, {"normal", "direction"}))));
    const Vector<3> along = directionOf(file[{"direction"}]);
    if (type == "sin")
        return expressionOf(waveLevelSet(file, origin, directionOf(file[{"up"}]), along),
                            file.where());
    // The tool's cylinder has no ends, so ours has them well beyond the mesh.
    const Vector<3> middle = origin + dot(mesh.extent.centre() - origin, along) * along;
    const Vector<3> reach = 2 * mesh.extent.diagonal() * along;
    return cylinderOf(middle - reach, middle + reach, file[{"radius"}].positive());
}

} // namespace

template <int dim>
Selection<dim> alphaShapeOf(Case& foamCase, const MeshOf<dim>& mesh, const std::string& tool,
                            const Dictionary& file)
{
    const Value type = file[{"type"}];
    if (!isAmong(type.text(), "sphere cylinder plane sin"))
        refuse(type.where(),
               fmt::format("a shape of the type '{}'; only sphere, cylinder, plane and sin",
                           type.text()));
    const Vector<3> origin = valueOfAny(file, {"origin", "centre"}).vector<3>();
    Selection<dim> found = shapeOf(foamCase, mesh, tool, file, origin);
    if (type.text() != "sphere")
        foamCase.ignore(file.where(),
                        "of origin, normal, up and direction, what leaves the shape as it is",
                        dim == 2 ? "only the section counts" : "only the shape counts");
    for (const auto& [key, usual] : {std::pair("scale", 1.0), {"phase", 0.0}})
        if (const std::optional<Value> value = file.find({key}); value && value->number() != usual)
            refuse(value->where(), fmt::format("a shape with a '{}'", key));
    foamCase.ignoreUnread(file, "centre direction radius up period amplitude writeOBJ",
                          "the shape does without it");
    foamCase.ignoreNumbers(file);
    if (file.get({"invert"}, "no").flag())
    {
        found.shape += " invert yes;";
        if (found.contains)
            found.contains = std::not_fn(found.contains);
    }
    return found;
}

template Selection<2> alphaShapeOf<2>(Case&, const BlockMesh&, const std::string&,
                                      const Dictionary&);
template Selection<3> alphaShapeOf<3>(Case&, const BoxMesh&, const std::string&, const Dictionary&);

} // namespace meniscus::foam
