#include <meniscus/geometry/shapes3D/MakeShape3D.hpp>
#include <meniscus/geometry/shapes3D/ShellUnion.hpp>

#include <fmt/core.h>

namespace meniscus
{

namespace
{

constexpr Key fileKey{"file", "a closed STL surface, as text or binary"};

class StlShape final : public Shape3D, public ShapeNotes
{
public:
    StlShape(ShellUnion solid, ShapeNotes notes)
        : ShapeNotes(std::move(notes)), solid_(std::move(solid))
    {
    }

    double distance(const Vector<3>& x) const override
    {
        const auto [away, side] = solid_.walls().nearest(x);
        if (side != 0)
            return side * away;
        // All points nearer than the wall are on one side. A skew step leaves any buried face.
        return solid_.contains(x + away / 2 * TriangleTree::skew) ? -away : away;
    }

    bool mayEnter(const Vector<3>& centre, double radius) const override
    {
        return std::isfinite(solid_.walls().nearest(centre, radius).distance);
    }

private:
    ShellUnion solid_;
};

std::unique_ptr<Shape3D> makeStl(const Dictionary& dictionary, const Canvas3D& canvas)
{
    if (const std::optional<Value> plane = dictionary.find(Key{"z"}))
        plane->fail("is for 2-D cases: in 3-D the whole surface is used");
    const Value source = dictionary[fileKey];
    StlSurface surface(dictionary, fileKey);
    const double tolerance = roundingOf(surface.vertices, canvas.resolution);
    ShellUnion solid(Shells(surface, tolerance, source), tolerance, surface.warnings);
    if (solid.walls().triangles().empty())
        source.fail(fmt::format("names '{}', which encloses no volume", source.text()));
    return std::make_unique<StlShape>(std::move(solid), surface.notes());
}

const Registration<Shape3D> registration{
    "stl", "The bodies within a closed surface.", {fileKey, StlSurface::scaleKey}, makeStl};

} // namespace

} // namespace meniscus
