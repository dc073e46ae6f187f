#include <meniscus/core/Registry.hpp>
#include <meniscus/wetting/ContactArc.hpp>
#include <meniscus/wetting/ContactParabola.hpp>
#include <meniscus/wetting/WallCurve.hpp>

#include <boost/container/small_vector.hpp>

namespace meniscus
{

namespace
{

/// Those of the two axes that have a circle.
using Circles = std::array<std::optional<ContactArc>, 2>;

/// An axis that has no weight still serves where the other has no answer.
double weightOf(const Point& normal, int d)
{
    return weightOfAxis(normal, d) + 1e-30;
}

void govern(const ContactSite& site, const Circles& circles, ContactLine& line)
{
    boost::container::small_vector<Point, 64> centres;
    double place = 0;
    double weights = 0;
    for (int d = 0; d < 2; ++d)
        if (const auto& circle = circles[d])
        {
            circle->addCells(centres);
            place += weightOf(circle->arc().normal, d) * circle->place();
            weights += weightOf(circle->arc().normal, d);
        }
    for (const Point& centre : centres)
    {
        if (!site.alpha.holdsInterface(site.cellAt(centre)))
            continue;
        ArcBlend blend(site.alpha, site.cellAt(centre), centre);
        bool endsInterface = true;
        for (int d = 0; d < 2; ++d)
            if (const auto& circle = circles[d])
            {
                circle->addTo(blend, weightOf(circle->arc().normalAt(centre), d), centre);
                endsInterface = endsInterface && circle->endsIn(centre);
            }
        if (const std::optional<HeightFit> fit = blend.result())
            line.govern(centre, fit->normal, fit->bend, endsInterface);
    }
    const auto [wall, length] =
        WallCurve::abreast(site.mesh(), site.segment, line.dryward, place / weights);
    wall.moveTo(length, line);
}

class ArcModel final : public WettingModel
{
public:
    bool closesColumns(double /*angle*/) const override { return true; }
    bool knowsCorners() const override { return true; }

    void fit(const ContactSite& site, ContactLine& line) const override
    {
        Circles circles;
        const auto tryAxis = [&](int d)
        {
            if (!circles[d].emplace(site, line, d).exists())
                circles[d].reset();
        };
        // The interface may turn into an axis's range within the cells that are governed.
        constexpr double leastCosine = 0.42;
        const int nearest = Upward::nearest(line.normal()).d;
        tryAxis(nearest);
        if (std::abs(line.normal()[1 - nearest]) > leastCosine)
            tryAxis(1 - nearest);
        if (circles[0] || circles[1])
            return govern(site, circles, line);

        // A straight segment would take the traces of a receding phase for the tip.
        ContactColumns columns(site, line, nearest, 6);
        columns.skipTraces();
        if (columns.has(1))
            fitContactParabola(columns, ContactFit::segment, true, line);
        else
            fitCircleToNeighbours(site, line);
    }
};

const Registration<WettingModel> registration{
    "arc",
    "A circle that leaves the wall at the angle and holds the volumes beside it: exact for "
    "circles, on any wall.",
    {},
    {.make = makeModel<ArcModel>, .interfaceScheme = "arc"}};

} // namespace

} // namespace meniscus
