#include "GeneratedFiles.hpp"
#include "StressAuthor.hpp"

#include <meniscus/geometry/space/Polyhedron.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace meniscus::validation
{
namespace
{

constexpr double leastAngle = 10;

class SpaceAuthor final : public StressAuthor<3>
{
public:
    explicit SpaceAuthor(Dice& dice) : StressAuthor(dice, leastAngle)
    {
        for (int d = 0; d < 3; ++d)
            cells_[d] = 8 + dice_.below(1 + dice_.below(13));
        if (const double share = dice_.between(0, 1); share < 0.15)
            addLevels();
        else if (share < 0.3)
        {
            const int thin = dice_.below(3);
            cells_[thin] = 1 + dice_.below(2);
        }
        if (meshKeys_.empty() && dice_.chance(0.3))
            meshKeys_ = fmt::format("patchSize {}; ", 8 + dice_.below(5));
        // With a power of two, a wall on a grid plane is not rounded off it.
        if (dice_.chance(0.3))
            spacing_ = std::exp2(std::ilogb(spacing_));
        for (int d = 0; d < 3; ++d)
            origin_[d] = dice_.among<double>({0, -cells_[d] / 2, 1000.3});
    }

private:
    /// The box grows along one axis, so that coarse cells have room.
    void addLevels()
    {
        for (int d = 0; d < 3; ++d)
            room_[d] = dice_.chance(0.7) ? 4 * std::ceil(cells_[d] / 4) - cells_[d] : 0;
        room_[dice_.below(3)] += 24;
        const int levels = 1 + dice_.below(2);
        meshKeys_ = fmt::format("adapt {{ levels {}; tolerance {}; }} ", levels,
                                dice_.among<double>({1e-3, 1e-2, 1}));
    }

    Point3D anyVector()
    {
        return {dice_.between(-1, 1), dice_.between(-1, 1), dice_.between(-1, 1)};
    }

    /// Often along an axis or a diagonal, so that a plane through one vertex meets many.
    Point3D direction()
    {
        if (dice_.chance(0.35))
            return normalised(anyVector());
        const int first = dice_.below(3);
        Point3D sum;
        for (int k = dice_.among<int>({0, 0, 1, 2}); k >= 0; --k)
            sum[(first + k) % 3] = dice_.chance(0.5) ? 1 : -1;
        return normalised(sum);
    }

    /// Half of all shapes have whole numbers, in cells, for all their measures.
    double measure(double x) { return isOnGrid_ ? std::round(x) : snapped(x); }

    Point3D anchor()
    {
        Point3D x = point();
        for (double& component : x.components)
            component = isOnGrid_ ? std::round(component) : component;
        return x;
    }

    double length(double least, double most)
    {
        return std::max(isOnGrid_ ? 1 : least, measure(dice_.between(least, most)));
    }

    /// At times a plate, which may be thinner than a cell.
    Point3D extent()
    {
        Point3D size{length(1, 8), length(1, 8), length(1, 8)};
        if (dice_.chance(0.25))
        {
            const int thin = dice_.below(3);
            size[thin] = length(0.05, 1);
        }
        return size;
    }

    Point3D gravityOf(double weight) override { return weight * direction(); }

    /// Some are steps, waves or ramps in time.
    std::string staticAngle(double angle) override
    {
        if (!dice_.chance(0.2))
            return fmt::format("{}", angle);
        keepsEnergy_ = false;
        const double other = dice_.between(leastAngle, 180 - leastAngle);
        const int d = dice_.below(3);
        const std::string x = offsetAlong(d, point());
        const std::string share = dice_.among<std::string>(
            {fmt::format("({} > 0 ? 1 : 0)", x), fmt::format("sin({})^2", x),
             fmt::format("tanh({}*t)", speed_ / spacing_)});
        return fmt::format(R"("{} + ({})*{}")", angle, other - angle, share);
    }

    /// An expression for the distance from a point, in cells.
    std::string offsetAlong(int d, const Point3D& x) const
    {
        return fmt::format("({}/{} - ({}))", "xyz"[d], spacing_, origin_[d] + x[d]);
    }

    /// A solid has no axis `across`, and takes the part along its wall by itself.
    std::string wallSpeed(std::optional<int> across)
    {
        if (!dice_.chance(0.12))
            return "";
        keepsEnergy_ = false;
        Point3D velocity = speed_ * anyVector();
        if (across)
            velocity[*across] = 0;
        return fmt::format(" U {};", textOf(velocity));
    }

    std::string sides() override
    {
        std::array<std::string, 6> sides;
        for (int side = 0; side < 6; ++side)
        {
            sides[side] = dice_.chance(0.2) ? "symmetry;" : "wall;" + wall();
            if (sides[side] != "symmetry;")
                sides[side] += wallSpeed(side / 2);
        }
        const int open = dice_.chance(0.35) ? dice_.below(6) : -1;
        for (int low = 0; low < 6; low += 2)
            if (open != low && open != low + 1 && dice_.chance(0.2))
            {
                sides[low] = sides[low + 1] = "periodic;";
                keepsEnergy_ = keepsEnergy_ && !hasGravity_;
            }
        if (open < 0)
            return boundaries(sides);
        keepsEnergy_ = false;
        sides[open] = "pressure;";
        if (!hasGravity_ && dice_.chance(0.6))
        {
            const double inward = (open % 2 == 0 ? -speed_ : speed_) * dice_.logBetween(0.01, 1);
            sides[open % 2 == 0 ? open + 1 : open - 1] = fmt::format(
                "velocity; U {}; phase heavy;", textOf(inward * Point3D::axis(open / 2)));
        }
        return boundaries(sides);
    }

    std::string sphere(const Point3D& centre, double radius) const
    {
        return fmt::format("shape sphere; centre {}; radius {};", place(centre), spacing_ * radius);
    }

    std::string cylinder(const Point3D& x, const Point3D& half, double radius) const
    {
        return fmt::format("shape cylinder; point1 {}; point2 {}; radius {};", place(x - half),
                           place(x + half), spacing_ * radius);
    }

    std::string box(const Point3D& x, const Point3D& size) const
    {
        return fmt::format("shape box; min {}; max {};", place(x), place(x + size));
    }

    /// The middle of the mesh stays outside it.
    std::string halfSpace(const Point3D& x, const Point3D& along) const
    {
        return fmt::format("shape halfSpace; point {}; normal {};", place(x),
                           textOf(dot(along, cells_ / 2 - x) > 0 ? along : -along));
    }

    /// A ring, an octahedron, or a gyroid.
    std::string expression(const Point3D& centre, double size)
    {
        const std::array x{offsetAlong(0, centre), offsetAlong(1, centre), offsetAlong(2, centre)};
        return fmt::format(
            R"(shape expression; levelSet "{}";)",
            dice_.among<std::string>(
                {fmt::format("(sqrt({}^2 + {}^2) - 4)^2 + {}^2 - {}", x[0], x[1], x[2], size),
                 fmt::format("abs({}) + abs({}) + abs({}) - {}", x[0], x[1], x[2], size),
                 fmt::format("0.7 + sin({0}/2)*cos({1}/2) + sin({1}/2)*cos({2}/2) + "
                             "sin({2}/2)*cos({0}/2)",
                             x[0], x[1], x[2])}));
    }

    /// One or two blocks, upright or sheared, which may share a corner.
    std::string surface(Point3D x)
    {
        std::vector<std::array<Point3D, 4>> blocks(1 + dice_.below(2));
        for (std::array<Point3D, 4>& block : blocks)
        {
            const Point3D size = extent();
            const double shear = dice_.among<double>({0, 1, dice_.between(-1, 1)});
            block = {spacing_ * (origin_ + x), spacing_ * size[0] * Point3D{1, 0, 0},
                     spacing_ * size[1] * Point3D{shear, 1, 0},
                     spacing_ * size[2] * Point3D{0, shear, 1}};
            x = dice_.chance(0.3) ? x : anchor();
        }
        return fmt::format(R"(shape stl; file "{}";)", drawBlocks(blocks));
    }

    /// Blobs, from three waves, with one or two voxels a cell, and with or without greys.
    std::string voxels()
    {
        const std::array waves{anyVector(), anyVector(), anyVector()};
        const Point3D phases = 3 * anyVector();
        const int fineness = 1 + dice_.below(2);
        const bool hasGreys = dice_.chance(0.5);
        const auto darkness = [&](const Point3D& x)
        {
            double sum = 0;
            for (int k = 0; k < 3; ++k)
                sum += std::sin(0.6 * dot(waves[k], x) / fineness + phases[k]);
            return hasGreys ? std::clamp(sum - 0.5, 0.0, 1.0) : double(sum > 1);
        };
        const Point3D size = fineness * cells_;
        return fmt::format(R"(shape image; file "{}"; dimensions {}; type uint8; min {}; max {};)",
                           drawVoxels({int(size[0]), int(size[1]), int(size[2])}, darkness),
                           textOf(size), place({}), place(cells_));
    }

    /// A shape that holds most of the mesh.
    std::string vessel(const Point3D& along, double size)
    {
        const double radius = measure(std::ranges::max(cells_.components) / 2 + size - 2);
        const Point3D corner{measure(1.3), measure(0.7), -1};
        return dice_.among<std::string>({sphere(cells_ / 2, radius),
                                         cylinder(cells_ / 2, 50 * along, radius),
                                         box(corner, Point3D{2 * radius, 2 * radius, 3 * radius})});
    }

    std::string solidShape()
    {
        isOnGrid_ = dice_.chance(0.5);
        const Point3D x = anchor();
        const Point3D along = direction();
        const double size = length(0.2, 5);
        const auto [lastCentre, lastSize] = std::exchange(last_, {x, size});
        switch (dice_.below(10))
        {
        case 0:
            return sphere(x, size);
        case 1:
            // It touches the last one, or all but does, if that was a sphere.
            last_.first =
                lastCentre + (lastSize + size + dice_.among<double>({0, 1e-6, 0.3, -0.3})) * along;
            return sphere(last_.first, size);
        case 2:
            // On the grid, its wall is tangent to the middles of faces.
            return sphere(x + Point3D{0.5, 0, 0.5}, size);
        case 3:
            return box(x, extent());
        case 4:
            return cylinder(x, length(0.5, 12) * along, size);
        case 5:
            return halfSpace(x, along);
        case 6:
            return expression(x, size);
        case 7:
            return surface(x);
        case 8:
            return voxels();
        default:
            return vessel(along, size) + " invert yes;";
        }
    }

    std::string solid() override
    {
        const std::string shape = solidShape();
        return shape + wallSpeed(std::nullopt);
    }

    std::string region() override
    {
        isOnGrid_ = dice_.chance(0.3);
        const Point3D along = direction();
        const Point3D x = dice_.chance(0.3) ? last_.first + last_.second * along : anchor();
        const double size = length(0.62, 7);
        const double share = dice_.between(0, 1);
        const std::string shape = share < 0.6    ? sphere(x, size)
                                  : share < 0.7  ? cylinder(x, length(1, 12) * along, size)
                                  : share < 0.85 ? box(x, extent())
                                                 : halfSpace(x, along);
        const double speed = largestRegionSpeed() * dice_.between(0, 1);
        return dice_.chance(0.25) ? fmt::format("{} U {};", shape, textOf(speed * direction()))
                                  : shape;
    }

    bool isOnGrid_ = false;
    /// The place and size of the last solid.
    std::pair<Point3D, double> last_{{4, 4, 4}, 2};
};

} // namespace

void drawInSpace(StressCase& drawn, Dice& dice)
{
    const int steps = 30 + dice.below(31);
    SpaceAuthor(dice).write(drawn, steps);
    if (dice.chance(0.2))
        drawn.text += "schemes { wetting Brackbill; }\n";
}

} // namespace meniscus::validation
