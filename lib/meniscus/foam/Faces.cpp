#include <meniscus/foam/Faces.hpp>

namespace meniscus::foam
{
namespace
{

/// Along each edge, to see which phases touch it.
constexpr int samplesOfEdge = 200;
/// Of an edge's length: off the outline, where a region may end.
constexpr double justInside = 1e-6;

template <int dim>
bool areCornersLevel(const Faces<dim>& faces, const Vector<dim>& gravity)
{
    for (const FaceOf<dim>& face : faces)
        for (const Vector<dim>& corner : cornersOf(face))
            if (dot(gravity, corner - cornersOf(faces[0]).front()) != 0)
                return false;
    return true;
}

} // namespace

Point inwardOf(const FaceOf<2>& edge)
{
    return leftOf(edge.to - edge.from);
}

Vector<3> inwardOf(const FaceOf<3>& face)
{
    const Vector<3> size = face.box.size();
    return -face.sense * size[(face.axis + 1) % 3] * size[(face.axis + 2) % 3] *
           Vector<3>::axis(face.axis);
}

double areaOf(const BlockMesh& mesh, const FaceOf<2>& edge)
{
    return edge.length() * mesh.plane.thicknessAt(edge.middle());
}

double areaOf(const BoxMesh& /*mesh*/, const FaceOf<3>& face)
{
    return norm(inwardOf(face));
}

std::vector<Point> cornersOf(const FaceOf<2>& edge)
{
    return {edge.from, edge.to};
}

std::vector<Vector<3>> cornersOf(const FaceOf<3>& face)
{
    std::vector<Vector<3>> corners{face.box.min, face.box.min, face.box.min, face.box.max};
    for (const int k : {1, 2})
        corners[k][(face.axis + k) % 3] = face.box.max[(face.axis + k) % 3];
    return corners;
}

std::vector<Point> samplesOf(const FaceOf<2>& edge)
{
    std::vector<Point> samples(samplesOfEdge);
    for (int i = 0; i < samplesOfEdge; ++i)
        samples[i] = edge.at((i + 0.5) / samplesOfEdge) + justInside * inwardOf(edge);
    return samples;
}

std::vector<Vector<3>> samplesOf(const FaceOf<3>& face)
{
    const Vector<3> inset = justInside * face.box.diagonal() * normalised(inwardOf(face));
    std::vector<Vector<3>> samples;
    for (int i = 0; i < samplesOfEdge; ++i)
        for (int j = 0; j < samplesOfEdge; ++j)
        {
            Vector<3> shares;
            shares[(face.axis + 1) % 3] = (i + 0.5) / samplesOfEdge;
            shares[(face.axis + 2) % 3] = (j + 0.5) / samplesOfEdge;
            samples.push_back(face.box.at(shares) + inset);
        }
    return samples;
}

bool isLevel(const Faces<2>& edges, const Point& gravity)
{
    return areCornersLevel<2>(edges, gravity);
}

bool isLevel(const Faces<3>& faces, const Vector<3>& gravity)
{
    return areCornersLevel<3>(faces, gravity);
}

bool entersThrough(const Faces<2>& edges, const Point& velocity)
{
    return dot(inwardOf(edges[0]), velocity) > 0;
}

bool entersThrough(const Faces<3>& faces, const Vector<3>& velocity)
{
    return std::ranges::any_of(faces, [&](const FaceOf<3>& face)
                               { return dot(inwardOf(face), velocity) > 0; });
}

bool areOpposite(const BlockMesh& mesh, const Faces<2>& some, const Faces<2>& others)
{
    if (others.empty())
        return false;
    const auto boxOf = [](const Faces<2>& edges)
    {
        Rectangle box{edges[0].from, edges[0].from};
        for (const Segment& edge : edges)
        {
            widen(box, edge.from);
            widen(box, edge.to);
        }
        return box;
    };
    const Point shift = boxOf(others).min - boxOf(some).min;
    return norm(boxOf(others).max - boxOf(some).max - shift) < mesh.tolerance() &&
           (std::abs(shift[0]) < mesh.tolerance()) != (std::abs(shift[1]) < mesh.tolerance());
}

bool areOpposite(const BoxMesh& mesh, const Faces<3>& some, const Faces<3>& others)
{
    std::set<Tiles::Place> behindOthers;
    for (const FaceOf<3>& face : others)
        behindOthers.insert(face.behind);
    const auto hasPartner = [&](const FaceOf<3>& face)
    {
        Tiles::Place across = face.behind;
        across[face.axis] = face.sense > 0 ? -1 : mesh.tiles.all().high[face.axis] + 1;
        return face.axis == some[0].axis && behindOthers.contains(across);
    };
    return some.size() == others.size() && std::ranges::all_of(some, hasPartner);
}

} // namespace meniscus::foam
