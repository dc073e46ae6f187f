#include "StressCase.hpp"
#include "Dice.hpp"
#include "GeneratedFiles.hpp"
#include "StressWatch.hpp"

#include <meniscus/core/Registry.hpp>
#include <meniscus/flow/Fluid.hpp>
#include <meniscus/wetting/Wetting.hpp>

#include <fmt/core.h>

namespace meniscus::validation
{
namespace
{

struct Pair
{
    double density;
    double viscosity;
    double otherDensity;
    double otherViscosity;
    double sigma;
};

/// Water and air, oil and air, water and oil, mercury and air.
const std::vector<Pair> realPairs{{998, 1e-3, 1.2, 1.8e-5, 0.072},
                                  {950, 0.05, 1.2, 1.8e-5, 0.021},
                                  {998, 1e-3, 860, 5e-3, 0.03},
                                  {13500, 1.5e-3, 1.2, 1.8e-5, 0.48}};

/// It thinks in cells, and writes metres.
class Author
{
public:
    Author(std::uint64_t seed, bool hasLevels) : dice_(seed)
    {
        spacing_ = dice_.logBetween(1e-6, 1) / 32;
        for (const int d : {0, 1})
            cells_[d] = 20 + dice_.below(21);
        isRound_ = dice_.chance(0.15);
        for (const int d : {0, 1})
            origin_[d] = isRound_ && d == 0 ? 0 : dice_.among<double>({0, -cells_[d] / 2, 1000.3});
        if (hasLevels)
            addLevels(Dice(~seed));
    }

    std::string text()
    {
        const Point counts{cells_[0] + room_[0], cells_[1] + room_[1]};
        std::string text =
            fmt::format("mesh {{ origin {}; size ({} {}); cells ({} {}); {}}}\n", place({}),
                        spacing_ * counts[0], spacing_ * counts[1], counts[0], counts[1], adapt_);
        text += fluids();
        text += sides();
        text += "solids\n{\n";
        for (int k = dice_.below(5); k > 0; --k)
        {
            text += fmt::format("    solid{} {{ {}", k, solid());
            text += wall() + " }\n";
        }
        text += "}\ninitial\n{\n";
        for (int k = 1 + dice_.below(3); k > 0; --k)
            text += fmt::format("    region{} {{ {} }}\n", k, region());
        return text + fmt::format("}}\ncontrol {{ endTime {}; maxSteps 200; }}\n",
                                  1e6 * (spacing_ / speed_ + viscousTime_));
    }

    Dice& dice() { return dice_; }
    bool keepsEnergy() const { return keepsEnergy_; }
    bool hasGravity() const { return hasGravity_; }
    double laplaceNumber() const { return laplaceNumber_; }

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
        adapt_ = fmt::format("adapt {{ levels {}; tolerance {}; }} ", 1 + dice.below(4),
                             dice.among<double>({1e-3, 1e-2, 1}));
    }

    std::string place(const Point& x) const
    {
        return fmt::format("({} {})", spacing_ * (origin_[0] + x[0]),
                           spacing_ * (origin_[1] + x[1]));
    }

    /// Often on a grid line, in the middle of a cell, or a hair off either.
    double snapped(double x)
    {
        const double offset = dice_.among<double>({0, 0, 0.5, 1e-12, -1e-9, 1e-7, -1e-5, 1e-3});
        return dice_.chance(0.5) ? std::round(x) + offset : x;
    }

    Point point()
    {
        const double x = snapped(dice_.between(0, cells_[0]));
        return {x, snapped(dice_.between(0, cells_[1]))};
    }

    Pair anyPair(double length)
    {
        Pair pair{};
        pair.density = dice_.logBetween(1, 1000);
        pair.sigma = dice_.logBetween(0.01, 0.1);
        pair.viscosity = std::sqrt(pair.density * pair.sigma * length / dice_.logBetween(1, 1e5));
        pair.otherDensity =
            pair.density / dice_.among<double>({1, 1000, dice_.logBetween(1, 1000)});
        pair.otherViscosity =
            pair.viscosity * dice_.among<double>({1, 0.01, dice_.logBetween(0.01, 100)});
        return pair;
    }

    std::string fluids()
    {
        const double length = 8 * spacing_;
        const auto [density, viscosity, otherDensity, otherViscosity, sigma] =
            dice_.chance(0.35) ? dice_.among(realPairs) : anyPair(length);
        speed_ = std::min(std::sqrt(sigma / (density * length)),
                          sigma / std::max(viscosity, otherViscosity));
        viscousTime_ = viscosity * length / sigma;
        const double weight =
            dice_.chance(0.4) ? dice_.logBetween(0.01, 3) * sigma / (density * square(length)) : 0;
        const Point gravity =
            isRound_ ? Point{0, -weight} : rotated({0, -weight}, dice_.between(0, 360 * degree));
        laplaceNumber_ = density * sigma * length / square(std::max(viscosity, otherViscosity));
        hasGravity_ = weight > 0;
        return fmt::format("phases ({});\nheavy {{ rho {}; mu {}; }}\nlight {{ rho {}; mu {}; "
                           "}}\nsigma {};\ng ({} {});\n",
                           dice_.chance(0.5) ? "heavy light" : "light heavy", density, viscosity,
                           otherDensity, otherViscosity, sigma, gravity[0], gravity[1]);
    }

    std::string wall()
    {
        const double angle = dice_.among<double>({5, 45, 90, 135, 175, dice_.between(5, 175),
                                                  dice_.between(5, 175), dice_.between(5, 175)});
        const std::string slip = dice_.among<std::string>(
            {"none", "free", fmt::format("{}", spacing_ * dice_.logBetween(0.01, 10))});
        const std::string law = dice_.among<std::string>(
            {fmt::format("{{ type hysteresis; advancing {}; receding {}; }}",
                         std::min(175.0, angle + 20), std::max(5.0, angle - 20)),
             fmt::format("{{ type Kistler; theta0 {}; }}", angle),
             fmt::format("{{ type CoxVoinov; theta0 {}; }}", angle)});
        const bool hasLaw = dice_.chance(0.25);
        keepsEnergy_ = keepsEnergy_ && !hasLaw;
        return fmt::format(" slip {}; contactAngle {}", slip,
                           hasLaw ? law : fmt::format("{};", angle));
    }

    std::string sides()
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
        std::string text = "boundaries\n{\n";
        for (int side = 0; side < 4; ++side)
            text += fmt::format("    {} {{ type {} }}\n", sideNames[side], sides[side]);
        return text + "}\n";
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

    std::string solid()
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

    std::string region()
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
        // A fast one has a Weber number of some hundreds.
        const double speed = dice_.chance(0.3) ? 20 * speed_ : 2 * speed_;
        return dice_.chance(0.25) ? fmt::format("{} U (0 {});", shape, speed * dice_.between(-1, 1))
                                  : shape;
    }

    Dice dice_;
    Point room_;
    std::string adapt_;
    double spacing_ = 1;
    Point cells_;
    Point origin_;
    bool isRound_ = false;
    bool hasGravity_ = false;
    bool keepsEnergy_ = true;
    double laplaceNumber_ = 0;
    /// What surface tension drives.
    double speed_ = 1;
    double viscousTime_ = 1;
    std::pair<Point, double> last_{{10, 10}, 3};
};

std::string anyOf(std::string_view family, Dice& dice)
{
    std::vector<std::string> names;
    for (const auto& [name, strategy] : catalogue().find(family)->second)
        names.push_back(name);
    return dice.among(names);
}

} // namespace

StressCase::StressCase(std::uint64_t seed, bool hasOtherStrategies, bool hasLevels)
    : mayFail(hasOtherStrategies)
{
    Author author(seed, hasLevels);
    text = author.text();
    keepsEnergy = author.keepsEnergy();
    hasGravity = author.hasGravity();
    laplaceNumber = author.laplaceNumber();
    if (!hasOtherStrategies)
        return;
    Dice& dice = author.dice();
    const std::string model = anyOf(WettingModel::family, dice);
    const WettingModel::Factory& factory =
        factoryOf<WettingModel>(catalogue().at("wetting").at(model));
    std::string interface = anyOf(InterfaceScheme::family, dice);
    if (interface == "THINC" && factory.needsSharpInterface)
        interface = "plic";
    const std::string flux =
        dice.chance(0.5) ? std::string(factory.cutCellFlux) : anyOf(CutCellFlux::family, dice);
    const std::string normal = anyOf(NormalScheme::family, dice);
    keepsVolume = flux != "uncorrected" && flux != "ignoreSolid";
    text += fmt::format("schemes {{ wetting {}; interface {}; cutCellFlux {}; normal {}; }}\n",
                        model, interface, flux, normal);
    text += fmt::format("solvers {{ \"p|U\" {{ backend {}; }} }}\n", anyOf("backend", dice));
    if (!factory.worksOnSides && text.find("solid1 ") == std::string::npos)
        text += "solids { outside { shape circle; centre (1e3 1e3); radius 1; } }\n";
    if (!factory.worksOnSolids)
        for (int k = 1; text.find(fmt::format("solid{} ", k)) != std::string::npos; ++k)
            text += fmt::format("solids {{ solid{} {{ wetting embedded; }} }}\n", k);
}

std::string StressCase::asFile() const
{
    return keepInBuildFolder(text, "");
}

std::string StressCase::fault(const Communicator& ranks) const
{
    StressWatch watch;
    try
    {
        Simulation(Dictionary::parse(text), ranks).run({&watch});
    }
    catch (const InputError& error)
    {
        return std::string("refused: ") + error.what();
    }
    catch (const RunError& error)
    {
        return mayFail ? "" : error.what();
    }
    return watch.fault(!mayFail, keepsVolume);
}

} // namespace meniscus::validation
