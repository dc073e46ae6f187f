#include <meniscus/fv/SolidStencil.hpp>
#include <meniscus/geometry/space/Stack3D.hpp>

#include <algorithm>

namespace meniscus
{
namespace
{

// What differs between a segment of the plane and a facet in space.

double sizeOf(const WallSegment& segment)
{
    return segment.length();
}
double sizeOf(const WallFacet& facet)
{
    return facet.area;
}

double heightAbove(const WallSegment& segment, const Point& x)
{
    return dot(segment.normal, x - segment.from);
}
double heightAbove(const WallFacet& facet, const Point3D& x)
{
    return dot(facet.normal, x - facet.centre);
}

/// Round a solid's corner, the fluid before each of its faces counts.
Point centroidBefore(const Mesh<2>& mesh, const WallSegment& segment)
{
    const Polygon& fluid = mesh.walls().fluidOf(segment.cell);
    return fluid.notch()
               ? fluid.clipped({-segment.normal, -dot(segment.normal, segment.from)}).centroid()
               : mesh.walls().centroidOf(segment.cell);
}
Point3D centroidBefore(const Mesh<3>& mesh, const WallFacet& facet)
{
    return mesh.walls().centroidOf(facet.cell);
}

double areaOf(const Mesh<2>& mesh, const WallSegment& segment)
{
    return segment.length() * mesh.weight(segment.cell, segment.middle());
}
double areaOf(const Mesh<3>& /*mesh*/, const WallFacet& facet)
{
    return facet.area;
}

LocalShape solidOf(const Mesh<3>& mesh, const WallFacet& facet)
{
    return {*mesh.walls().solids[facet.wall - Walls3D::firstSolid].shape3D,
            mesh.wrappedCentre(facet.cell), mesh.finest().spacing};
}

/// The true wall's curvature.
double bendingOf(const Mesh<2>& /*mesh*/, const WallSegment& segment)
{
    return segment.curvature;
}
Tensor bendingOf(const Mesh<3>& mesh, const WallFacet& facet)
{
    // In cells. A sharper bend is an edge, on which the fluid cannot slip as on a smooth wall.
    constexpr double sharpest = 0.5;
    constexpr double step = 0.5;
    const auto wall = solidOf(mesh, facet).boundaryNear(facet.centre, step);
    const Tensor bend = wall ? wall->bend.across(wall->normal).across(facet.normal) : Tensor{};
    return sharpest / std::max(sharpest, std::sqrt(bend.squaredNorm() / 2)) * bend;
}

/// Two-point differences act as if the wall lay an eighth of u''/u' cells further away. Round a
/// convex solid, the flux's spreading alone makes that ratio the wall's curvature. This is the
/// height with that part taken back. In a hollow it offsets the part that the pressure gives.
double drawnIn(double /*bending*/, double height)
{
    return height;
}
double drawnIn(const Tensor& bending, double height)
{
    const double offset = std::max(0.0, bending.trace()) / 8;
    return std::max(height - offset, height / 2);
}

Point normalAt(const WallSegment& segment, const Point& x)
{
    return segment.normalAt(x);
}
Point3D normalAt(const WallFacet& facet, const Point3D& /*x*/)
{
    return facet.normal;
}

/// A vector's part along the wall, as a length and a direction.
std::pair<double, Point> partAlong(const WallSegment& segment, const Point& normal, int d,
                                   const Point& apart, double weight)
{
    const Point tangent = -leftOf(normal);
    return {tangent[d] - weight * dot(tangent, apart), segment.tangent()};
}
std::pair<double, Point3D> partAlong(const WallFacet& /*facet*/, const Point3D& normal, int d,
                                     const Point3D& apart, double weight)
{
    Point3D missed = Point3D::axis(d) - weight * apart;
    missed += -dot(missed, normal) * normal;
    return {norm(missed), norm(missed) > 0 ? normalised(missed) : missed};
}

/// The largest piece of a solid in the cell, if there is one.
template <class Walls>
const typename Walls::Piece* mainSegment(const Walls& walls, Index cell)
{
    const typename Walls::Piece* largest = nullptr;
    if (const auto* wallCell = walls.at(cell))
        for (const auto& segment : walls.segmentsOf(*wallCell))
            if (segment.wall >= Walls::firstSolid &&
                (largest == nullptr || sizeOf(segment) > sizeOf(*largest)))
                largest = &segment;
    return largest;
}

} // namespace

template <int dim>
SolidStencil<dim>::SolidStencil(const Mesh<dim>& mesh,
                                const std::vector<SolidCondition>& conditions)
    : mesh_(mesh), conditions_(conditions)
{
    findWalls();
}

template <int dim>
void SolidStencil<dim>::findWalls()
{
    const Mesh<dim>& mesh = mesh_;
    walls_.clear();
    faces_.clear();
    skewFaces_.clear();
    // Over the wall's length in the cell: keeps a sliver's conductance finite.
    constexpr double leastHeight = 1e-6;
    std::vector<std::pair<Index, int>> faces;
    for (const Piece& segment : mesh.walls().segments)
    {
        if (segment.wall < WallsOf<dim>::firstSolid)
            continue;
        const SolidCondition& condition = conditions_[segment.wall - WallsOf<dim>::firstSolid];
        if (condition.slipLength == freeSlip && !condition.isImpermeable)
            continue;
        if (mesh.layout().depthInHalo(segment.cell) <= 1 && condition.slipLength != freeSlip)
            for (int d = 0; d < dim; ++d)
                faces.insert(faces.end(), {{segment.cell, d}, {segment.cell + mesh.stride(d), d}});
        if (!segment.isOwn)
            continue;

        const Vector<dim> centroid = centroidBefore(mesh, segment);
        const double area = areaOf(mesh, segment);
        const double height =
            std::max(heightAbove(segment, centroid), leastHeight * sizeOf(segment));
        const double slip = condition.slipLength / mesh.metricAt(segment.cell).spacing;
        const auto bending = bendingOf(mesh, segment);
        const double gap = drawnIn(bending, height);
        const double along = area / (gap + slip);
        Wall wall{&segment,
                  &condition,
                  mesh.packedNumber(segment.cell),
                  centroid - height * segment.normal,
                  along,
                  along,
                  {}};
        if (condition.isImpermeable)
        {
            // With free slip the faces keep their plain weights, which suit values half a cell out.
            wall.across = area / std::max(gap, std::min(slip, 0.5));
            if (dim == 2 || slip > 0)
                wall.bending = (area - gap * along) * bending;
        }
        walls_.push_back(wall);
    }
    std::ranges::sort(faces);
    faces.erase(std::unique(faces.begin(), faces.end()), faces.end());
    for (const auto& [face, d] : faces)
        addFace(face, d);
}

template <int dim>
void SolidStencil<dim>::addFace(Index face, int d)
{
    // In cells. Below this, two centroids are equally far from the wall.
    constexpr double leastRise = 1e-9;
    // Beyond these, one face would outweigh its neighbours and slow the solver.
    constexpr double leastWeight = 0.5;
    constexpr double largestWeight = 4.0;
    const Layout<dim>& layout = mesh_.layout();
    const Index below = face - mesh_.stride(d);
    if (mesh_.open(d)[face] == 0 || (layout.depthInHalo(face) > 0 && layout.depthInHalo(below) > 0))
        return;
    const Piece* upper = mainSegment(mesh_.walls(), face);
    const Piece* lower = mainSegment(mesh_.walls(), below);
    const bool upperLeads =
        lower == nullptr || (upper != nullptr && sizeOf(*upper) >= sizeOf(*lower));
    const Piece& wall = upperLeads ? *upper : *lower;
    const Vector<dim> upperCentroid = mesh_.walls().centroidOf(face);
    const Vector<dim> lowerCentroid = mesh_.walls().centroidOf(below);
    const Vector<dim> apart = Vector<dim>::axis(d) + upperCentroid - lowerCentroid;

    Vector<dim> normal = wall.normal;
    double rise = dot(normal, apart);
    if (upper != nullptr && lower != nullptr && dot(upper->normal, lower->normal) > 0.5)
    {
        normal = normalised(sizeOf(*upper) * lower->normal + sizeOf(*lower) * upper->normal);
        rise = heightAbove(*upper, upperCentroid) - heightAbove(*lower, lowerCentroid);
    }

    // Where the wall runs across the face, no flux of the linear field passes and any weight does.
    const bool atSide = !layout.isInDomain(layout.coordinates(face)) ||
                        !layout.isInDomain(layout.coordinates(below));
    if (atSide || std::abs(rise) < leastRise)
        return;
    const SolidCondition& condition = conditions_[wall.wall - WallsOf<dim>::firstSolid];
    // The field grows from the wall faster than along it, unless it slips on the domain's scale.
    const double width = std::ranges::min(mesh_.grid().cells) * mesh_.finest().spacing;
    const double grip = 1 / (1 + square(condition.slipLength / width));
    const double weight = 1 + grip * (std::clamp(normal[d] / rise, leastWeight, largestWeight) - 1);
    faces_.push_back({face, d, weight});
    if (const auto [skew, tangent] = partAlong(wall, normal, d, apart, weight);
        condition.hasValue())
        skewFaces_.push_back({face, d, grip * skew, tangent, &wall, &condition});
}

template <int dim>
double SolidStencil<dim>::Wall::conductance(int row, int column) const
{
    const double same = row == column ? 1 : 0;
    if (!condition->isImpermeable)
        return same * along;
    const double normalPart = segment->normal[row] * segment->normal[column];
    if constexpr (dim == 2)
        return same * (along + bending) + normalPart * (across - along - bending);
    else
        return same * along + bending(row, column) + normalPart * (across - along);
}

template <int dim>
void SolidStencil<dim>::weighFaces(FaceField<dim>& coefficients) const
{
    for (const Face& face : faces_)
        coefficients.data(face.direction)[face.face] *= face.weight;
}

template <int dim>
double SolidStencil<dim>::valueOn(const Piece& segment, const SolidCondition& condition,
                                  const Vector<dim>& local, int component, double time) const
{
    const Vector<dim> centre = mesh_.wrappedCentre(segment.cell);
    return condition.valueAt(component, centre + mesh_.metricAt(segment.cell).spacing * local,
                             normalAt(segment, local), time);
}

template <int dim>
double SolidStencil<dim>::inflow(const Wall& wall, int component, double time) const
{
    if (!wall.condition->hasValue())
        return 0;
    return wall.along * valueOn(*wall.segment, *wall.condition, wall.foot, component, time);
}

template <int dim>
void SolidStencil<dim>::addSkewFluxes(const FaceField<dim>& coefficients, int component,
                                      double time, double* source) const
{
    for (const SkewFace& face : skewFaces_)
    {
        const auto valueAt = [&](double along)
        {
            const Piece& wall = *face.segment;
            return valueOn(wall, *face.condition, wall.middle() + along * face.tangent, component,
                           time);
        };
        const double flux = coefficients.data(face.direction)[face.face] * face.skew *
                            (valueAt(0.5) - valueAt(-0.5));
        source[face.face - mesh_.stride(face.direction)] += flux;
        source[face.face] -= flux;
    }
}

template class SolidStencil<2>;
template class SolidStencil<3>;

} // namespace meniscus
