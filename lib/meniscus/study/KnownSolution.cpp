#include <meniscus/flow/Mixture.hpp>
#include <meniscus/geometry/shapes/ShapeStack.hpp>
#include <meniscus/study/KnownSolution.hpp>

#include <fmt/core.h>

namespace meniscus
{

bool Evidence::isCapillary() const
{
    const Mixture* mixture = run.find<Mixture>();
    return mixture != nullptr && mixture->sigma > 0 && !run.outputs().wetting->hasVaryingAngles() &&
           (mixture->densities[0] == mixture->densities[1] ||
            norm(mixture->potentialGravity + mixture->drivingGravity) == 0);
}

void PhasePicture::add(const std::string& keys, bool isFirstPhase)
{
    shapes_.push_back(Shape::read(Dictionary::parse(keys), {}));
    shares_.push_back(isFirstPhase ? 1 : 0);
}

void PhasePicture::addDisc(const Point& centre, double radius, bool isFirstPhase)
{
    add(fmt::format("shape circle; centre ({} {}); radius {};", centre[0], centre[1], radius),
        isFirstPhase);
}

void PhasePicture::addHalfPlane(const Point& point, const Point& outward, bool isFirstPhase)
{
    add(fmt::format("shape halfPlane; point ({} {}); normal ({} {});", point[0], point[1],
                    outward[0], outward[1]),
        isFirstPhase);
}

Array<double> PhasePicture::sharesIn(const VolumeFraction& alpha, const Point& near) const
{
    const Mesh<2>& mesh = alpha.mesh();
    ShapeStack stack;
    for (const auto& shape : shapes_)
        stack.lay(*shape);
    Array<double> shares = mesh.newArray();
    mesh.forEachCell(
        [&](Index cell)
        {
            const double spacing = mesh.metricAt(cell).spacing;
            const Point half = spacing * Point{0.5, 0.5};
            const Point x = near + separation(mesh.grid(), near, mesh.centre(cell));
            shares[cell] =
                stack.within({x - half, x + half}).mean(shares_, alpha.polygon(cell), x, spacing);
        });
    return shares;
}

double volumeOf(const Mesh<2>& mesh, const double* shares)
{
    double cells = sumOver(mesh.cells(), [shares, fluid = mesh.volumeShare()](Index c)
                           { return shares[c] * fluid[c]; });
    for (const WallSegment& segment : mesh.walls().segments)
        if (segment.isOwn)
            cells -= shares[segment.cell] * segment.curvature * std::pow(segment.length(), 3) / 12 *
                     mesh.weight(segment.cell, segment.middle());
    return mesh.ranks().sum(cells) * mesh.finest().cellVolume;
}

template <int dim>
double shapeErrorOf(const BasicVolumeFraction<dim>& alpha, const ExactState& exact)
{
    const Mesh<dim>& mesh = alpha.mesh();
    std::array<double, 2> sumAndCount{};
    mesh.forEachCell(
        [&](Index cell)
        {
            const double share = exact.shares[cell];
            sumAndCount[0] += square((alpha[cell] - share) * mesh.fraction()[cell] *
                                     (1 << mesh.layout().coarsenessOf(cell)));
            // Wisps must not water the mean down, so only the exact interface's cells are counted.
            sumAndCount[1] += share > 0 && share < 1 ? 1 : 0;
        });
    mesh.ranks().sumEach(sumAndCount);
    return std::sqrt(sumAndCount[0] / (exact.countsInterfaceOnly ? std::max(1.0, sumAndCount[1])
                                                                 : mesh.grid().cellCount()));
}

template double shapeErrorOf(const BasicVolumeFraction<2>&, const ExactState&);
template double shapeErrorOf(const BasicVolumeFraction<3>&, const ExactState&);

template <int dim>
Vector<dim> centroidNear(const Vector<dim>& near, const Mesh<dim>& mesh, const double* shares,
                         bool isFirstPhase)
{
    Vector<dim> moment;
    double volume = 0;
    mesh.forEachCell(
        [&](Index cell)
        {
            const double held =
                (isFirstPhase ? shares[cell] : 1 - shares[cell]) * mesh.volumeShare()[cell];
            moment += held * separation(mesh.grid(), near, mesh.centre(cell));
            volume += held;
        });
    mesh.ranks().sumEach(moment.components);
    volume = mesh.ranks().sum(volume);
    return volume > 0 ? near + moment / volume : near;
}

template Vector<2> centroidNear(const Vector<2>&, const Mesh<2>&, const double*, bool);
template Vector<3> centroidNear(const Vector<3>&, const Mesh<3>&, const double*, bool);

std::vector<Segment> arcFrom(const Point& start, const Point& direction, double curvature,
                             double length)
{
    constexpr int count = 180;
    const Support path{nullptr, 0, start, -leftOf(direction), curvature};
    std::vector<Segment> segments;
    segments.reserve(count);
    for (int i = 0; i < count; ++i)
        segments.push_back(
            {path.movedBy(length * i / count).point, path.movedBy(length * (i + 1) / count).point});
    return segments;
}

} // namespace meniscus
