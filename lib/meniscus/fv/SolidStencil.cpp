#include <meniscus/fv/SolidStencil.hpp>

#include <set>

namespace meniscus
{
namespace
{

/// The longest segment of a solid in the cell, if there is one.
const WallSegment* mainSegment(const Walls& walls, Index cell)
{
    const WallSegment* longest = nullptr;
    if (const WallCell* wallCell = walls.at(cell))
        for (const WallSegment& segment : walls.segmentsOf(*wallCell))
            if (segment.wall >= firstSolidWall &&
                (longest == nullptr || segment.length() > longest->length()))
                longest = &segment;
    return longest;
}

double heightAbove(const WallSegment& segment, const Point& x)
{
    return dot(segment.normal, x - segment.from);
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
    // Over the wall's length in the cell: keeps a sliver's conductance finite.
    constexpr double leastHeight = 1e-6;
    std::set<std::pair<Index, int>> faces;
    for (const WallSegment& segment : mesh.walls().segments)
    {
        if (segment.wall < firstSolidWall)
            continue;
        const SolidCondition& condition = conditions_[segment.wall - firstSolidWall];
        if (condition.slipLength == freeSlip && !condition.isImpermeable)
            continue;
        if (mesh.layout().depthInHalo(segment.cell) <= 1 && condition.slipLength != freeSlip)
            for (const int d : {0, 1})
                faces.insert({{segment.cell, d}, {segment.cell + mesh.stride(d), d}});
        if (!segment.isOwn)
            continue;

        // Round a solid's corner, the fluid before each of its faces counts.
        const Polygon& fluid = mesh.walls().fluidOf(segment.cell);
        const Point centroid =
            fluid.notch()
                ? fluid.clipped({-segment.normal, -dot(segment.normal, segment.from)}).centroid()
                : mesh.walls().centroidOf(segment.cell);
        const double area = segment.length() * mesh.weight(segment.cell, segment.middle());
        const double height =
            std::max(heightAbove(segment, centroid), leastHeight * segment.length());
        const double slip = condition.slipLength / mesh.metricAt(segment.cell).spacing;
        const double along = area / (height + slip);
        Wall wall{&segment,
                  &condition,
                  mesh.packedNumber(segment.cell),
                  centroid - height * segment.normal,
                  along,
                  along,
                  0};
        if (condition.isImpermeable)
        {
            // With free slip the faces keep their plain weights, which suit values half a cell out.
            wall.across = area / std::max(height, std::min(slip, 0.5));
            wall.bending = segment.curvature * (area - height * along);
        }
        walls_.push_back(wall);
    }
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
    const WallSegment* upper = mainSegment(mesh_.walls(), face);
    const WallSegment* lower = mainSegment(mesh_.walls(), below);
    const bool upperLeads =
        lower == nullptr || (upper != nullptr && upper->length() >= lower->length());
    const WallSegment& wall = upperLeads ? *upper : *lower;
    const Point upperCentroid = mesh_.walls().centroidOf(face);
    const Point lowerCentroid = mesh_.walls().centroidOf(below);
    const Point apart = Point::axis(d) + upperCentroid - lowerCentroid;

    Point normal = wall.normal;
    double rise = dot(normal, apart);
    if (upper != nullptr && lower != nullptr && dot(upper->normal, lower->normal) > 0.5)
    {
        normal = normalised(upper->length() * lower->normal + lower->length() * upper->normal);
        rise = heightAbove(*upper, upperCentroid) - heightAbove(*lower, lowerCentroid);
    }

    // Where the wall runs across the face, no flux of the linear field passes and any weight does.
    const bool atSide = !layout.isInDomain(layout.coordinates(face)) ||
                        !layout.isInDomain(layout.coordinates(below));
    if (atSide || std::abs(rise) < leastRise)
        return;
    const SolidCondition& condition = conditions_[wall.wall - firstSolidWall];
    // The field grows from the wall faster than along it, unless it slips on the domain's scale.
    const double width = std::ranges::min(mesh_.grid().cells) * mesh_.finest().spacing;
    const double grip = 1 / (1 + square(condition.slipLength / width));
    const double weight = 1 + grip * (std::clamp(normal[d] / rise, leastWeight, largestWeight) - 1);
    const Point tangent = -leftOf(normal);
    faces_.push_back(
        {face, d, weight, grip * (tangent[d] - weight * dot(tangent, apart)), &wall, &condition});
}

template <int dim>
double SolidStencil<dim>::Wall::conductance(int row, int column) const
{
    const double same = row == column ? 1 : 0;
    if (!condition->isImpermeable)
        return same * along;
    const double normalPart = segment->normal[row] * segment->normal[column];
    return same * (along + bending) + normalPart * (across - along - bending);
}

template <int dim>
void SolidStencil<dim>::weighFaces(FaceField<dim>& coefficients) const
{
    for (const Face& face : faces_)
        coefficients.data(face.direction)[face.face] *= face.weight;
}

template <int dim>
double SolidStencil<dim>::valueOn(const WallSegment& segment, const SolidCondition& condition,
                                  const Point& local, int component, double time) const
{
    const Vector<dim> centre = mesh_.wrappedCentre(segment.cell);
    return condition.value(
        component, Point{centre[0], centre[1]} + mesh_.metricAt(segment.cell).spacing * local,
        segment.normalAt(local), time);
}

template <int dim>
double SolidStencil<dim>::inflow(const Wall& wall, int component, double time) const
{
    if (!wall.condition->value)
        return 0;
    return wall.along * valueOn(*wall.segment, *wall.condition, wall.foot, component, time);
}

template <int dim>
void SolidStencil<dim>::addSkewFluxes(const FaceField<dim>& coefficients, int component,
                                      double time, double* source) const
{
    for (const Face& face : faces_)
    {
        if (!face.condition->value)
            continue;
        const auto valueAt = [&](double along)
        {
            const WallSegment& wall = *face.segment;
            return valueOn(wall, *face.condition, wall.middle() + along * wall.tangent(), component,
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
