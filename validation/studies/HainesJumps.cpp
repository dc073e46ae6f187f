#include "Study.hpp"

namespace meniscus::validation
{

namespace
{

/// The menisci start flat, and ring for less than this share of the run.
constexpr double settling = 0.3;

void keepJump(const CaseRun& /*run*/, Record& record)
{
    const Numbers times = record.series("times");
    for (std::size_t row = 0; row < times.size(); ++row)
        if (times[row] > settling * times.back())
        {
            record.add("jump.x", 1e3 * times[row]);
            record.add("jump.y", record.series("Ca")[row]);
        }
}

/// Until the jump is over. The capillary number is that of the more viscous fluid.
Overrides jumpOf(const std::string& fluid, double angle, double Ca)
{
    // What has been pumped in by then halves with this many degrees, from 3 microns at 135.
    constexpr double halving = 19;
    // In metres, over the capillary number: what is pumped in while the jump gathers speed.
    constexpr double lag = 0.025;
    Overrides overrides{set("theta", angle),
                        set("travel", 3e-6 * std::exp2((135 - angle) / halving) + lag * Ca)};
    if (fluid == "air")
        overrides.emplace_back("oil={rho 1.2; mu 1.8e-5;}");
    overrides.push_back(set("U", Ca * 0.03 / (fluid == "air" ? 1e-3 : 5e-3)));
    return overrides;
}

Panel compareJump(Study& study, const std::string& fluid, double angle, double Ca)
{
    Overrides overrides = jumpOf(fluid, angle, Ca);
    const Record& run = study.run("hainesJump", overrides, {"jump", nullptr, keepJump});
    overrides.emplace_back("schemes.tension=explicit");
    const Record& reference = study.run("hainesJump", overrides, {"jump", nullptr, keepJump});
    const double peak = largestOf(run.series("jump.y"));
    const double right = largestOf(reference.series("jump.y"));
    const std::string title = fmt::format("{}, {}, {:g}", fluid, degrees(angle), Ca);
    study.row({title, figure(reference["steps"]), figure(run["steps"]),
               figure(run["implicitSteps"]), figure(right), figure(peak),
               study.atMost(std::abs(peak / right - 1), study.mark("speedError"))});
    Panel panel{title, "t (ms)", "largest Ca"};
    panel.addPaths(reference, "jump", Curve::Style::line, "explicit");
    panel.addPaths(run, "jump", Curve::Style::line, "auto");
    return panel;
}

void hainesJumps(Study& study)
{
    study.header({"into water, angle, Ca", "explicit steps", "steps with `auto`", "implicit ones",
                  "peak Ca, explicit", "with `auto`", "error"});
    std::vector<Panel> panels;
    for (const double Ca : study.marks("Ca"))
        for (const std::string& fluid : study.words("fluids"))
            for (const double angle : study.marks("angles"))
                panels.push_back(compareJump(study, fluid, angle, Ca));
    study.plot("hainesJumps", panels, 3);
}

const Registration<Study> registration{
    "hainesJumps", "A meniscus bursts through the widest of a row of throats.", {}, hainesJumps};

} // namespace

} // namespace meniscus::validation
