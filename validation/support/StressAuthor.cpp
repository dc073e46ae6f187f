#include "StressAuthor.hpp"

#include <meniscus/patch/Grid.hpp>

#include <fmt/format.h>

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

Pair anyPair(Dice& dice, double length)
{
    Pair pair{};
    pair.density = dice.logBetween(1, 1000);
    pair.sigma = dice.logBetween(0.01, 0.1);
    pair.viscosity = std::sqrt(pair.density * pair.sigma * length / dice.logBetween(1, 1e5));
    pair.otherDensity = pair.density / dice.among<double>({1, 1000, dice.logBetween(1, 1000)});
    pair.otherViscosity =
        pair.viscosity * dice.among<double>({1, 0.01, dice.logBetween(0.01, 100)});
    return pair;
}

} // namespace

template <int dim>
StressAuthor<dim>::StressAuthor(Dice& dice, double leastAngle)
    : dice_(dice), leastAngle_(leastAngle), spacing_(dice.logBetween(1e-6, 1) / 32)
{
}

template <int dim>
void StressAuthor<dim>::write(StressCase& drawn, int steps)
{
    const Vector<dim> counts = cells_ + room_;
    std::string text = fmt::format("mesh {{ origin {}; size {}; cells {}; {}}}\n", place({}),
                                   textOf(spacing_ * counts), textOf(counts), meshKeys_);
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
    drawn.text = text + fmt::format("}}\ncontrol {{ endTime {}; maxSteps {}; }}\n",
                                    1e6 * (spacing_ / speed_ + viscousTime_), steps);
    drawn.keepsEnergy = keepsEnergy_;
    drawn.hasGravity = hasGravity_;
    drawn.laplaceNumber = laplaceNumber_;
}

template <int dim>
std::string StressAuthor<dim>::textOf(const Vector<dim>& v)
{
    return fmt::format("({})", fmt::join(v.components, " "));
}

template <int dim>
double StressAuthor<dim>::snapped(double x)
{
    const double offset = dice_.among<double>({0, 0, 0.5, 1e-12, -1e-9, 1e-7, -1e-5, 1e-3});
    return dice_.chance(0.5) ? std::round(x) + offset : x;
}

template <int dim>
Vector<dim> StressAuthor<dim>::point()
{
    Vector<dim> x;
    for (int d = 0; d < dim; ++d)
        x[d] = snapped(dice_.between(0, cells_[d]));
    return x;
}

template <int dim>
std::string StressAuthor<dim>::fluids()
{
    const double length = 8 * spacing_;
    const auto [density, viscosity, otherDensity, otherViscosity, sigma] =
        dice_.chance(0.35) ? dice_.among(realPairs) : anyPair(dice_, length);
    speed_ = std::min(std::sqrt(sigma / (density * length)),
                      sigma / std::max(viscosity, otherViscosity));
    viscousTime_ = viscosity * length / sigma;
    const double weight =
        dice_.chance(0.4) ? dice_.logBetween(0.01, 3) * sigma / (density * square(length)) : 0;
    const Vector<dim> gravity = gravityOf(weight);
    laplaceNumber_ = density * sigma * length / square(std::max(viscosity, otherViscosity));
    hasGravity_ = weight > 0;
    return fmt::format("phases ({});\nheavy {{ rho {}; mu {}; }}\nlight {{ rho {}; mu {}; "
                       "}}\nsigma {};\ng {};\n",
                       dice_.chance(0.5) ? "heavy light" : "light heavy", density, viscosity,
                       otherDensity, otherViscosity, sigma, textOf(gravity));
}

template <int dim>
std::string StressAuthor<dim>::wall()
{
    const double least = leastAngle_;
    const double most = 180 - leastAngle_;
    const double angle =
        dice_.among<double>({least, 45, 90, 135, most, dice_.between(least, most),
                             dice_.between(least, most), dice_.between(least, most)});
    const std::string slip = dice_.among<std::string>(
        {"none", "free", fmt::format("{}", spacing_ * dice_.logBetween(0.01, 10))});
    const std::string law = dice_.among<std::string>(
        {fmt::format("{{ type hysteresis; advancing {}; receding {}; }}",
                     std::min(most, angle + 20), std::max(least, angle - 20)),
         fmt::format("{{ type Kistler; theta0 {}; }}", angle),
         fmt::format("{{ type CoxVoinov; theta0 {}; }}", angle)});
    const bool hasLaw = dice_.chance(0.25);
    keepsEnergy_ = keepsEnergy_ && !hasLaw;
    return fmt::format(" slip {}; contactAngle {}", slip, hasLaw ? law : staticAngle(angle) + ";");
}

template <int dim>
std::string StressAuthor<dim>::staticAngle(double angle)
{
    return fmt::format("{}", angle);
}

template <int dim>
double StressAuthor<dim>::largestRegionSpeed()
{
    // A fast one has a Weber number of some hundreds.
    return dice_.chance(0.3) ? 20 * speed_ : 2 * speed_;
}

template <int dim>
std::string
StressAuthor<dim>::boundaries(const std::array<std::string, std::size_t{2} * dim>& sides)
{
    std::string text = "boundaries\n{\n";
    for (int side = 0; side < 2 * dim; ++side)
        text += fmt::format("    {} {{ type {} }}\n", sideNames[side], sides[side]);
    return text + "}\n";
}

template class StressAuthor<2>;
template class StressAuthor<3>;

} // namespace meniscus::validation
