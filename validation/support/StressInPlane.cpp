#include "GeneratedFiles.hpp"
#include "StressAuthor.hpp"

#include <meniscus/flow/Fluid.hpp>

#include <fmt/core.h>

namespace meniscus::validation
{
namespace
{

constexpr double leastAngle = 5;
constexpr int steps = 200;

class PlaneAuthor final : public StressAuthor<2>
{
public:
    PlaneAuthor(Dice& dice, std::uint64_t seed, bool hasLevels) : StressAuthor(dice, leastAngle)
    {
        for (const int d : {0, 1})
            cells_[d] = 20 + dice_.below(21);
        isRound_ = dice_.chance(0.15);
        for (const int d : {0, 1})
            origin_[d] = isRound_ && d == 0 ? 0 : dice_.among<double>({0, -cells_[d] / 2, 1000.3});
        if (hasLevels)
            addLevels(Dice(~seed));
    }

private:
    /// The shapes stay where they were, and the box grows, so that coarse cells have room.
    void addLevels(Dice dice)
    {
        for (const int d : {0, 1})
        {
            room_[d] = dice.below(90);
            if (dice.chance(0.7))
                room_[d] = 16 * std::ceil((cells_[d] + room_[d]) / 16) - cells_[d];
        }
        meshKeys_ = fmt::format("adapt {{ levels {}; tolerance {}; }} ", 1 + dice.below(4),
                                dice.among<double>({1e-3, 1e-2, 1}));
    }

    Point gravityOf(double weight) override
    {
        return isRound_ ? Point{0, -weight} : rotated({0, -weight}, dice_.between(0, 360 * degree));
    }

    std::string sides() override
    {
        std::array<std::string, 4> sides;
        for (std::string& side : sides)
            side = dice_.chance(0.2) ? "symmetry;" : "wall;" + wall();
        if (const int kind = dice_.below(6); kind == 0 && !isRound_)
            sides[0] = sides[1] = "periodic;";
        else if (kind == 1)
            sides[2] = sides[3] = "periodic;";
        else if (kind == 2 && !hasGravity_)
        {
            sides[2] =
                fmt::format("velocity; U (0 {}); phase heavy;", speed_ * dice_.logBetween(0.01, 1));
            sides[3] = "pressure;";
        }
        else if (kind == 3)
            sides[3] = "pressure;";
        if (isRound_)
            sides[0] = "axis;";
        // Gravity along a periodic direction has no potential.
        const bool isPeriodic = sides[0] == "periodic;" || sides[2] == "periodic;";
        keepsEnergy_ = keepsEnergy_ && sides[3] != "pressure;" && !(isPeriodic && hasGravity_);
        return boundaries(sides);
    }

    std::string circle(const Point& centre, double radius)
    {
        last_ = {centre, radius};
        return fmt::format("shape circle; centre {}; radius {};", place(centre), spacing_ * radius);
    }

    /// Blobs, from three waves, with two pixels a cell.
    std::string picture()
    {
        std::array<Vector<3>, 3> waves;
        for (Vector<3>& wave : waves)
            for (double& number : wave.components)
                number = dice_.between(-0.3, 0.3);
        const auto isRock = [&](const Point& x)
        {
            double sum = 0;
            for (const Vector<3>& wave : waves)
                sum += std::sin(wave[0] * x[0] + wave[1] * x[1] + 10 * wave[2]);
            return sum > 1;
        };
        return fmt::format(R"(shape image; file "{}";)",
                           drawPicture({2 * int(cells_[0]), 2 * int(cells_[1])}, isRock));
    }

    std::string solid() override
    {
        const Point x = point();
        const Point direction =
            rotated({1, 0}, dice_.among<double>({0, 45, 90, dice_.between(0, 360)}) * degree);
        const double size = std::max(0.2, snapped(dice_.between(0.2, 8)));
        const double width = dice_.chance(0.3) ? dice_.between(0.05, 1)
                                               : std::max(0.2, snapped(dice_.between(1, 8)));
        switch (dice_.below(7))
        {
        case 5:
            return picture();
        case 0:
            return circle(x, size);
        case 1:
            // It touches the last one, or all but does.
            return circle(last_.first +
                              (last_.second + size + dice_.among<double>({0, 1e-6, 0.3, -0.3})) *
                                  direction,
                          size);
        case 2:
            return fmt::format("shape box; min {}; max {};", place(x),
                               place(x + Point{2 * size, width}));
        case 3:
            return fmt::format("shape polygon; points ({} {} {});", place(x),
                               place(x + 2 * size * direction),
                               place(x + 2 * width * leftOf(direction)));
        case 4:
        {
            const Point inward = normalised(Point{cells_[0] / 2 + 0.01, cells_[1] / 2} - x);
            const Point normal = dot(direction, inward) > 0 ? direction : -direction;
            return fmt::format("shape halfPlane; point {}; normal ({} {});", place(x), normal[0],
                               normal[1]);
        }
        default:
            return circle({cells_[0] / 2, cells_[1] / 2}, 9 + size) + " invert yes;";
        }
    }

    std::string region() override
    {
        const Point x = dice_.chance(0.3)
                            ? last_.first + rotated({last_.second, 0}, dice_.between(0, 7))
                            : point();
        const double size = std::max(0.56, snapped(dice_.logBetween(0.56, 12)));
        const double share = dice_.between(0, 1);
        const std::string shape =
            share < 0.7
                ? fmt::format("shape circle; centre {}; radius {};", place(x), spacing_ * size)
            : share < 0.85 ? fmt::format("shape box; min {}; max {};", place(x),
                                         place(x + Point{2 * size, size}))
                           : fmt::format("shape halfPlane; point {}; normal ({} 1);", place(x),
                                         dice_.below(3) - 1);
        const double speed = largestRegionSpeed();
        return dice_.chance(0.25) ? fmt::format("{} U (0 {});", shape, speed * dice_.between(-1, 1))
                                  : shape;
    }

    bool isRound_ = false;
    std::pair<Point, double> last_{{10, 10}, 3};
};

} // namespace

void drawInPlane(StressCase& drawn, Dice& dice, std::uint64_t seed, bool hasLevels)
{
    PlaneAuthor(dice, seed, hasLevels).write(drawn, steps);
}

} // namespace meniscus::validation
