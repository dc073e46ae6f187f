#include <meniscus/geometry/space/Stack3D.hpp>

#include <algorithm>
#include <numbers>

namespace meniscus
{
namespace
{

/// A cube is halved this often at most, as it is along a sharp edge.
constexpr int mostHalvings = 4;
/// In units of the whole cube: how far the boundary may lie from its paraboloid, after so many
/// halvings. What remains in a smaller box is odd, and mostly cancels, or is confined to an edge.
constexpr std::array<double, mostHalvings + 1> largestMisfits{2e-6, 1e-4, 1e-3, 1e-3, 1e-3};
/// Over a cube's side: from its centre to its corners, and a little more.
constexpr double cubeRadius = 0.87;

struct Box
{
    Point3D centre;
    int halvings;

    double side() const { return 1.0 / (1 << halvings); }
    Point3D corner(int k, double reach) const
    {
        return centre + reach * side() * Point3D{(k & 1) - 0.5, (k >> 1 & 1) - 0.5, (k >> 2) - 0.5};
    }
};

/// The part of `whole` within a box.
Polyhedron partIn(const Polyhedron& whole, const Box& box)
{
    Polyhedron part;
    if (&whole == &Polyhedron::unitCube())
    {
        for (const Polyhedron::Face& face : whole.faces())
        {
            std::array<Point3D, 4> corners{};
            std::ranges::transform(whole.cornersOf(face), corners.begin(),
                                   [&](const Point3D& x) { return box.centre + box.side() * x; });
            part.addFace(corners);
        }
        return part;
    }
    part = whole;
    for (int d = 0; d < 3; ++d)
        for (const double sign : {-1, 1})
            if (const double offset = sign * box.centre[d] + box.side() / 2; offset < 0.5)
                part = part.clipped({sign * Point3D::axis(d), offset});
    return part;
}

bool fits(const LocalShape& shape, const Quadric& boundary, const Box& box)
{
    constexpr int samples = 8;
    const auto [first, second] = tangentsOf(boundary.normal);
    for (int k = 0; k < samples; ++k)
    {
        const double turn = 2 * std::numbers::pi * k / samples;
        const Point3D way =
            cubeRadius * box.side() * (std::cos(turn) * first + std::sin(turn) * second);
        const Point3D x =
            boundary.point + way - dot(way, boundary.bend * way) / 2 * boundary.normal;
        if (std::abs(shape.distance(x)) > largestMisfits[box.halvings])
            return false;
    }
    return true;
}

/// Takes the layers from the top, as planes. One that holds all corners of the box, or none, may
/// have an edge on the box's own, and does not cut it.
void addByPlanes(const Stack3D& stack, Polyhedron rest, const Box& box, const Point3D& origin,
                 double scale, std::span<double> volumes)
{
    constexpr double justWithin = 1 - 1e-6;
    for (auto layer = stack.layers().rbegin(); layer != stack.layers().rend(); ++layer)
    {
        const LocalShape shape{*layer->shape, origin, scale};
        int inside = 0;
        for (int k = 0; k < 8; ++k)
            inside += shape.distance(box.corner(k, justWithin)) < 0 ? 1 : 0;
        const auto boundary =
            inside % 8 != 0 ? shape.boundaryNear(box.centre, box.side() / 2) : std::nullopt;
        if (!boundary && inside <= 4)
            continue;
        const double before = rest.volume();
        rest = boundary ? rest.clipped({-boundary->normal, -dot(boundary->normal, boundary->point)})
                        : Polyhedron();
        volumes[layer->number] += before - rest.volume();
    }
    volumes[stack.background()] += rest.volume();
}

void addWithin(const Stack3D& all, const Polyhedron& whole, const Box& box, const Point3D& origin,
               double scale, std::span<double> volumes)
{
    const Stack3D stack = all.within(origin + scale * box.centre, cubeRadius * scale * box.side());
    if (stack.layers().size() == 1)
    {
        // The second look is from the boundary, where the distance is accurate.
        const LocalShape shape{*stack.layers()[0].shape, origin, scale};
        const double step = box.side() / 32;
        std::optional<Quadric> boundary = shape.boundaryNear(box.centre, step);
        if (boundary && norm(boundary->point - box.centre) < box.side())
            if (boundary = shape.boundaryNear(boundary->point, step);
                boundary && fits(shape, *boundary, box))
            {
                const Polyhedron part = partIn(whole, box);
                const double inside = cut(part, *boundary).volume;
                volumes[stack.layers()[0].number] += inside;
                volumes[stack.background()] += part.volume() - inside;
                return;
            }
    }
    if (stack.layers().empty() || box.halvings == mostHalvings)
        return addByPlanes(stack, partIn(whole, box), box, origin, scale, volumes);
    for (int k = 0; k < 8; ++k)
        addWithin(stack, whole, {box.corner(k, 0.5), box.halvings + 1}, origin, scale, volumes);
}

} // namespace

std::optional<Quadric> LocalShape::boundaryNear(const Point3D& x, double step) const
{
    // A distance has a slope of 1, except where it turns back.
    constexpr double leastSlope = 0.1;
    const double middle = distance(x);
    Point3D gradient;
    Tensor hessian;
    for (int d = 0; d < 3; ++d)
    {
        const Point3D along = step * Point3D::axis(d);
        const Point3D u = step * Point3D::axis((d + 1) % 3);
        const Point3D v = step * Point3D::axis((d + 2) % 3);
        const double above = distance(x + along);
        const double below = distance(x - along);
        gradient[d] = (above - below) / (2 * step);
        hessian.diagonal[d] = (above - 2 * middle + below) / square(step);
        hessian.off[d] = (distance(x + u + v) - distance(x + u - v) - distance(x - u + v) +
                          distance(x - u - v)) /
                         (4 * square(step));
    }
    if (!(norm(gradient) > leastSlope))
        return std::nullopt;
    return Quadric::near(x, middle, gradient, hessian, 1 / step);
}

/// The differences are across an icosahedron, which has no preferred direction up to fifth order.
Point3D LocalShape::smoothNormal(const Point3D& x) const
{
    // The vertices lie a unit from `x`. With half of that, lines on rough walls rest later, or
    // never.
    constexpr double shorter = 0.5257311121191336;
    constexpr double longer = shorter * std::numbers::phi;
    Point3D sum;
    for (int d = 0; d < 3; ++d)
        for (const double sign : {-1, 1})
        {
            const Point3D way =
                longer * Point3D::axis(d) + sign * shorter * Point3D::axis((d + 1) % 3);
            sum += (distance(x + way) - distance(x - way)) * way;
        }
    return norm(sum) > 0 ? normalised(sum) : sum;
}

Stack3D Stack3D::within(const Point3D& centre, double radius) const
{
    Stack3D near;
    near.background_ = background_;
    for (const Layer& layer : layers_)
        if (layer.shape->mayEnter(centre, radius))
            near.layers_.push_back(layer);
        else if (layer.shape->distance(centre) < 0)
        {
            near.layers_.clear();
            near.background_ = layer.number;
        }
    return near;
}

int Stack3D::topAt(const Point3D& x) const
{
    for (auto layer = layers_.rbegin(); layer != layers_.rend(); ++layer)
        if (layer->shape->distance(x) < 0)
            return layer->number;
    return background_;
}

std::vector<int> Stack3D::visibleLayers() const
{
    std::vector<int> numbers{background_};
    for (const Layer& layer : layers_)
        numbers.push_back(layer.number);
    return numbers;
}

double Stack3D::mean(std::span<const double> values, const Polyhedron& part, const Point3D& origin,
                     double scale) const
{
    const double base = values[background_];
    if (std::ranges::all_of(layers_,
                            [&](const Layer& layer) { return values[layer.number] == base; }))
        return base;
    std::vector<double> volumes(values.size());
    addWithin(*this, part, {{}, 0}, origin, scale, volumes);
    double sum = 0;
    double total = 0;
    for (const int number : visibleLayers())
    {
        sum += std::max(volumes[number], 0.0) * values[number];
        total += std::max(volumes[number], 0.0);
    }
    return total > 0 ? sum / total : base;
}

} // namespace meniscus
