#include <meniscus/geometry/space/Polyhedron.hpp>

#include <algorithm>

namespace meniscus
{
namespace
{

/// Where an edge meets a plane. Both faces of the edge get the same point.
Point3D crossing(const Point3D& inside, const Point3D& outside, const Flat<3>& flat)
{
    const double depth = flat.level(inside);
    return inside + depth / (depth - flat.level(outside)) * (outside - inside);
}

/// Sets `kept` to a face's part inside `flat`, and appends where its outline enters and leaves.
void clipFace(std::span<const Point3D> face, const Flat<3>& flat, Polygon3D& kept,
              std::vector<std::pair<Point3D, Point3D>>& chords)
{
    kept.clear();
    std::pair<Point3D, Point3D> chord;
    bool isCut = false;
    const Point3D* before = &face.back();
    bool wasInside = flat.level(*before) < 0;
    for (const Point3D& corner : face)
    {
        const bool isInside = flat.level(corner) < 0;
        if (isInside != wasInside)
        {
            isCut = true;
            kept.push_back(isInside ? chord.first = crossing(corner, *before, flat)
                                    : chord.second = crossing(*before, corner, flat));
        }
        if (isInside)
            kept.push_back(corner);
        before = &corner;
        wasInside = isInside;
    }
    if (isCut)
        chords.push_back(chord);
}

} // namespace

Point3D areaVectorOf(std::span<const Point3D> polygon)
{
    Point3D sum;
    for (std::size_t k = 2; k < polygon.size(); ++k)
        sum += cross(polygon[k - 1] - polygon[0], polygon[k] - polygon[0]);
    return 0.5 * sum;
}

Point3D centroidOf(std::span<const Point3D> polygon)
{
    Point3D moment;
    double area = 0;
    for (std::size_t k = 2; k < polygon.size(); ++k)
    {
        const double piece = norm(cross(polygon[k - 1] - polygon[0], polygon[k] - polygon[0]));
        moment += piece / 3 * (polygon[0] + polygon[k - 1] + polygon[k]);
        area += piece;
    }
    return area > 0 ? moment / area : polygon.empty() ? Point3D{} : polygon[0];
}

Polygon3D clipped(std::span<const Point3D> polygon, const Flat<3>& flat)
{
    Polygon3D kept;
    std::vector<std::pair<Point3D, Point3D>> chords;
    clipFace(polygon, flat, kept, chords);
    return kept;
}

const Polyhedron& Polyhedron::unitCube()
{
    static const Polyhedron cube = []
    {
        Polyhedron made;
        for (int d = 0; d < 3; ++d)
            for (const double sign : {-1.0, 1.0})
            {
                const Point3D middle = sign / 2 * Point3D::axis(d);
                const Point3D u = sign / 2 * Point3D::axis((d + 1) % 3);
                const Point3D v = 0.5 * Point3D::axis((d + 2) % 3);
                made.addFace(
                    std::array{middle - u - v, middle + u - v, middle + u + v, middle - u + v});
            }
        return made;
    }();
    return cube;
}

void Polyhedron::addFace(std::span<const Point3D> corners)
{
    const Point3D area = areaVectorOf(corners);
    if (!(dot(area, area) > 0))
        return;
    faces_.push_back({int(corners_.size()), int(corners.size()), normalised(area)});
    corners_.insert(corners_.end(), corners.begin(), corners.end());
}

// Both measure from a corner, so that a sliver keeps its digits.
double Polyhedron::volume() const
{
    double sum = 0;
    for (const Face& face : faces_)
        sum += dot(corners_[face.first] - corners_[0], areaVectorOf(cornersOf(face)));
    return sum / 3;
}

Point3D Polyhedron::centroid() const
{
    Point3D moment;
    double sum = 0;
    for (const Face& face : faces_)
    {
        const double cone = dot(corners_[face.first] - corners_[0], areaVectorOf(cornersOf(face)));
        moment += 0.75 * cone * (centroidOf(cornersOf(face)) - corners_[0]);
        sum += cone;
    }
    return corners_.empty() ? Point3D{} : sum > 0 ? corners_[0] + moment / sum : corners_[0];
}

Polyhedron Polyhedron::clipped(const Flat<3>& flat) const
{
    Polyhedron part;
    part.faces_.reserve(2 * faces_.size());
    part.corners_.reserve(2 * corners_.size());
    Polygon3D kept;
    std::vector<std::pair<Point3D, Point3D>> chords;
    for (const Face& face : faces_)
    {
        clipFace(cornersOf(face), flat, kept, chords);
        if (kept.size() < 3)
            continue;
        part.faces_.push_back({int(part.corners_.size()), int(kept.size()), face.normal});
        part.corners_.insert(part.corners_.end(), kept.begin(), kept.end());
    }
    // A fan closes any outline: where that is not convex, its triangles overlap and cancel.
    for (const auto& [entry, exit] : chords)
        part.addFace(std::array{chords[0].first, entry, exit});
    return part;
}

Polygon3D Polyhedron::section(const Flat<3>& flat) const
{
    Polygon3D kept;
    std::vector<std::pair<Point3D, Point3D>> chords;
    for (const Face& face : faces_)
        clipFace(cornersOf(face), flat, kept, chords);
    Polygon3D outline;
    for (auto next = chords.begin(); next != chords.end(); ++next)
    {
        outline.push_back(next->first);
        const auto gap = [&](const auto& chord) { return norm(chord.first - next->second); };
        if (next + 1 != chords.end())
            std::iter_swap(next + 1, std::ranges::min_element(next + 1, chords.end(), {}, gap));
    }
    return outline;
}

} // namespace meniscus
