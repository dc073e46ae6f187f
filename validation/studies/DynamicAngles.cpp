#include "InterfaceShape.hpp"
#include "Study.hpp"

#include <boost/math/tools/roots.hpp>

namespace meniscus::validation
{

namespace
{

/// In degrees, from 90 at rest. The formulas stand here again, so that they check the laws' own.
double angleByLaw(const std::string& law, double capillaryNumber)
{
    if (law == "CoxVoinov")
        return std::cbrt(std::pow(90 * degree, 3) + 9 * capillaryNumber * std::log(1e4)) / degree;
    const auto cosine = [](double x)
    { return 1 - 2 * std::tanh(5.16 * std::pow(x / (1 + 1.31 * std::pow(x, 0.99)), 0.706)); };
    const double resting = boost::math::tools::bisect(
                               cosine, 0.0, 1.0, [](double a, double b) { return b - a < 1e-12; })
                               .first;
    return std::acos(cosine(resting + capillaryNumber)) / degree;
}

void sampleMeniscus(const Simulation& run, Record& record)
{
    const ContactLine& line = run.outputs().wetting->lines().at(0);
    record.add("angle", angleOfShape(run, line));
    // A circle across the half width w that lags its middle by s meets the wall at this angle.
    const Point x = run.outputs().wetting->positionOf(line);
    record.add("place", x[0]);
    const double lag = run.measures().volume / x[1] - x[0];
    const auto excess = [&](double turn) {
        return (turn - std::sin(turn) * std::cos(turn)) / (2 * square(std::sin(turn))) - lag / x[1];
    };
    record.add("apparent", 90 + boost::math::tools::bisect(
                                    excess, -1.57, 1.571,
                                    [](double a, double b) {
                                        return b - a < 1e-9;
                                    }).first /
                                    degree);
}

/// Over the last three cells of the way, when the start has died away.
void settle(const CaseRun& /*run*/, Record& record)
{
    const auto late = [&](const char* name)
    {
        const Numbers& series = record.series(name);
        const Numbers& places = record.series("place");
        const auto start = std::ranges::find_if(places, [&](double x)
                                                { return std::abs(x - places.back()) < 3.0 / 16; });
        return Numbers(series.begin() + (start - places.begin()), series.end());
    };
    record.add("meanAngle", meanOf(late("angle")));
    record.add("meanApparent", meanOf(late("apparent")));
}

const Record& push(Study& study, const Overrides& overrides)
{
    return study.run("meniscusInChannel", overrides, {"angles", sampleMeniscus, settle});
}

void addGridCorrection(Study& study)
{
    const Numbers counts = study.marks("refinement");
    Study::Cells titles = titled({"apparent angle with no slip", "Ca"}, counts, " cells");
    titles.emplace_back("spread");
    study.header(titles);
    for (const double capillaryNumber : study.marks("correctionCa"))
    {
        double plainSpread = 0;
        for (const std::string length : {"no", "0.2"})
        {
            Study::Cells cells{fmt::format("`gridCorrection {}`", length), figure(capillaryNumber)};
            Numbers angles;
            for (const double count : counts)
                cells.push_back(figure(angles.emplace_back(
                    push(study,
                         {set("Ca", capillaryNumber), set("mesh.cells", Point{3 * count, count}),
                          "gas.mu=1",
                          fmt::format("boundaries.top={{type wall; contactAngle {{type CoxVoinov; "
                                      "theta0 90; lengthRatio 1; gridCorrection {};}}}}",
                                      length)})["meanApparent"])));
            const double spread = largestOf(angles) - std::ranges::min(angles);
            cells.push_back(length == "no"
                                ? figure(plainSpread = spread)
                                : study.atMost(spread, study.mark("shareOfSpread") * plainSpread));
            study.row(cells);
        }
    }
}

void dynamicAngles(Study& study)
{
    const Numbers speeds = study.marks("Ca");
    study.header(titled({"degrees off the law; Ca:"}, speeds));
    for (const std::string& law : study.words("laws"))
    {
        Study::Cells exact{fmt::format("*{}*", law)};
        for (const double speed : speeds)
            exact.push_back(fmt::format("*{:.1f}°*", angleByLaw(law, speed)));
        study.row(exact);
        for (const std::string wall : {"a side", "a solid"})
            for (const std::string& slip : study.words("slips"))
            {
                const std::string keys =
                    fmt::format("slip {}; contactAngle {{type {}; theta0 90;}}", slip, law);
                const std::string place =
                    wall == "a side"
                        ? fmt::format("boundaries.top={{type wall; {}}}", keys)
                        : fmt::format(
                              "solids.lid={{shape halfPlane; point (0 0.96); normal (0 -1); {}}}",
                              keys);
                Study::Cells cells{fmt::format("{}, `slip {}`", wall, slip)};
                for (const double speed : speeds)
                    cells.push_back(
                        study.atMost(std::abs(push(study, {set("Ca", speed), place})["meanAngle"] -
                                              angleByLaw(law, speed)),
                                     study.mark("error")));
                study.row(cells);
            }
    }
    addGridCorrection(study);
}

const Registration<Study> registration{
    "dynamicAngles", "A meniscus at a steady speed has its law's angle.", {}, dynamicAngles};

} // namespace

} // namespace meniscus::validation
