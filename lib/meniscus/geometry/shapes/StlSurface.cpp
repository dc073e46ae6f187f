#include <meniscus/core/Text.hpp>
#include <meniscus/geometry/readers/MappedFile.hpp>
#include <meniscus/geometry/readers/Stl.hpp>
#include <meniscus/geometry/readers/Unreadable.hpp>
#include <meniscus/geometry/shapes/StlSurface.hpp>

namespace meniscus
{

namespace
{

std::vector<Vector<3>> scaledVertices(const Stl& stl, const Value& scale)
{
    const double factor = scale.positive();
    std::vector<Vector<3>> vertices;
    for (const Stl::Vertex& stored : stl.vertices)
    {
        Vector<3>& x = vertices.emplace_back();
        // The shortest decimal of a float is what was drawn, so a wall at 0.1 stays on its grid
        // line.
        for (int d = 0; d < 3; ++d)
            x[d] = factor * numberIn(fmt::format("{}", stored[d])).value_or(NAN);
        if (!std::isfinite(norm(x)))
            scale.fail("is too large for the surface");
    }
    return vertices;
}

/// Bodies that make the same doubt share a warning.
void warnOf(const std::vector<std::string>& places, std::string_view doubt,
            std::vector<std::string>& warnings)
{
    if (!places.empty())
        warnings.push_back(fmt::format(
            "has a body at ({}){} that {}", places[0],
            places.size() > 1 ? fmt::format(", and {} more,", places.size() - 1) : "", doubt));
}

} // namespace

StlSurface::StlSurface(const Dictionary& dictionary, const Key& fileKey)
    : file(dictionary.file(fileKey)), where(dictionary[fileKey].where())
{
    Stl stl =
        readOrFail(file, dictionary[fileKey], [&] { return Stl::read(MappedFile(file).bytes()); });
    vertices = scaledVertices(stl, dictionary[scaleKey]);
    triangles = std::move(stl.triangles);
    warnings = std::move(stl.warnings);
}

ShapeNotes StlSurface::notes() const
{
    ShapeNotes notes{.where = where};
    for (const std::string& warning : warnings)
        notes.warnings.push_back(fmt::format("'{}' {}", file.filename().string(), warning));
    return notes;
}

void warnOfDoubtfulBodies(const std::vector<std::string>& alike,
                          const std::vector<std::string>& opposed,
                          std::vector<std::string>& warnings)
{
    warnOf(alike,
           "lies within another and faces the same way, so it is solid. A cavity's triangles must "
           "face into it",
           warnings);
    warnOf(
        opposed,
        "is inside out and crosses the wall of another, so it is solid. A cavity must lie within "
        "one body",
        warnings);
}

} // namespace meniscus
