#include <meniscus/foam/MixedWall.hpp>

#include <fmt/core.h>

namespace meniscus::foam
{
namespace
{

using Edge = BlockMesh::Edge;

/// In cells: how far from its edges a patch's angle holds. A contact line is on the wall's section
/// of a cell, which departs from a curve by less.
constexpr double reach = 0.25;

/// Joins the pieces of a curve into chords, as the expression must stay short.
std::vector<Edge> chordsOf(const std::vector<Edge>& edges, double tolerance)
{
    std::vector<Edge> chords;
    auto first = edges.begin();
    for (auto edge = edges.begin(); edge != edges.end(); ++edge)
    {
        const Segment chord{first->from, edge->to};
        const auto isNear = [&](const Edge& piece)
        { return chord.distanceTo(piece.to) < tolerance; };
        if (edge != first && edge->patch == first->patch && edge->from == chords.back().to &&
            std::all_of(first, edge, isNear))
            chords.back().to = edge->to;
        else
            chords.push_back(*(first = edge));
    }
    return chords;
}

/// An expression that holds near a part of a patch.
struct Vicinity
{
    std::size_t patch;
    std::string test;
};

template <int dim>
std::string withinText(const Vector<dim>& direction, const Vector<dim>& middle, double distance)
{
    return fmt::format("mag({}) <= {}", linearText(direction, -dot(direction, middle)),
                       textOf(distance));
}

std::vector<Vicinity> vicinitiesOf(const Faces<2>& edges, double spacing)
{
    std::vector<Vicinity> found;
    for (const Edge& chord : chordsOf(edges, reach / 2 * spacing))
    {
        const Point along = normalised(chord.to - chord.from);
        // Chords that meet at an angle leave a gap, unless they overlap.
        const double overlap = along[0] == 0 || along[1] == 0 ? 0 : reach / 2 * spacing;
        found.push_back(
            {chord.patch, withinText(along, chord.middle(), chord.length() / 2 + overlap) + " && " +
                              withinText(leftOf(along), chord.middle(), reach * spacing)});
    }
    return found;
}

std::vector<Vicinity> vicinitiesOf(const Faces<3>& faces, double spacing)
{
    // In cells: a point on the rim of a face, as on a side of the mesh, is on it despite rounding.
    constexpr double overlap = 1e-6;
    std::vector<Vicinity> found;
    for (const FaceOf<3>& face : faces)
    {
        std::string test;
        for (int d = 0; d < 3; ++d)
            test +=
                (d == 0 ? "" : " && ") +
                withinText(Vector<3>::axis(d), face.box.centre(),
                           face.box.size()[d] / 2 + (d == face.axis ? reach : overlap) * spacing);
        found.push_back({face.patch, test});
    }
    return found;
}

std::string angleText(const Condition& wall)
{
    return wall.angle.empty() ? "90" : wall.angle;
}

} // namespace

bool canShareWall(const Condition& some, const Condition& other)
{
    return some == other || (some.kind == Condition::Kind::wall && other.kind == some.kind &&
                             some.flow == other.flow && !some.angle.starts_with('{') &&
                             !other.angle.starts_with('{'));
}

template <class Face>
void refuseUnlessOneWall(const std::vector<Face>& faces, const std::vector<Patch>& patches,
                         const std::vector<Condition>& conditions)
{
    for (const Face& face : faces)
        if (!canShareWall(conditions[faces[0].patch], conditions[face.patch]))
            refuse(patches[face.patch].where,
                   fmt::format("the walls '{}' and '{}', which bound one solid, and "
                               "differ in more than a constant angle",
                               patches[faces[0].patch].name, patches[face.patch].name));
}

template <class Face>
Condition wallOf(const std::vector<Face>& faces, const std::vector<Condition>& conditions,
                 double spacing)
{
    std::map<std::size_t, double> sizes;
    for (const Face& face : faces)
        sizes[face.patch] += norm(inwardOf(face));
    Condition wall =
        conditions[std::ranges::max_element(sizes, {}, [](const auto& item) { return item.second; })
                       ->first];

    std::string choices;
    for (const auto& [patch, test] : vicinitiesOf(faces, spacing))
        if (const std::string angle = angleText(conditions[patch]); angle != angleText(wall))
            choices += fmt::format("{} ? {} : ", test, angle);
    if (!choices.empty())
        wall.angle = fmt::format(R"("{}{}")", choices, angleText(wall));
    return wall;
}

template void refuseUnlessOneWall(const Faces<2>&, const std::vector<Patch>&,
                                  const std::vector<Condition>&);
template Condition wallOf(const Faces<2>&, const std::vector<Condition>&, double);
template void refuseUnlessOneWall(const Faces<3>&, const std::vector<Patch>&,
                                  const std::vector<Condition>&);
template Condition wallOf(const Faces<3>&, const std::vector<Condition>&, double);

} // namespace meniscus::foam
