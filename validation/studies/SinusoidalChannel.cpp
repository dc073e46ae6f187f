#include "Study.hpp"

#include <boost/math/quadrature/trapezoidal.hpp>
#include <boost/math/tools/roots.hpp>

namespace meniscus::validation
{

namespace
{

constexpr double pi = std::numbers::pi;
constexpr double width = 0.0375e-3;
constexpr double bulge = 0.025e-3;
constexpr double length = 0.4e-3;
constexpr double speed = 0.01;
constexpr double sigma = 0.0657;
constexpr double start = -0.11e-3;

double phaseAt(double x)
{
    return 4 * pi * std::clamp(x / length, -0.25, 0.25);
}

double halfWidthAt(double x)
{
    return width / 2 + bulge / 2 * (1 + std::cos(phaseAt(x)));
}

/// Half the angle that a meniscus at rest spans, if it meets the walls at `x`.
double halfSpanAt(double x)
{
    return 30 * degree + std::atan(2 * pi * bulge / length * std::sin(phaseAt(x)));
}

/// The water behind that meniscus, apart from a constant.
double volumeBehind(double x)
{
    const double span = halfSpanAt(x);
    const double cap =
        square(halfWidthAt(x) / std::sin(span)) * (span - std::sin(span) * std::cos(span));
    return width * x + bulge * length / (4 * pi) * (phaseAt(x) + std::sin(phaseAt(x))) - cap;
}

/// The Laplace pressure, less the drop that lubrication theory gives between the probes.
double quasiStatic(double time, double viscosity)
{
    const auto excess = [&](double x)
    { return volumeBehind(x) - volumeBehind(start) - speed * width * time; };
    const double x = boost::math::tools::bisect(excess, -length, length,
                                                boost::math::tools::eps_tolerance<double>(40))
                         .first;
    const double resistance = boost::math::quadrature::trapezoidal(
        [](double at) { return 12 / std::pow(2 * halfWidthAt(at), 3); }, -0.375 * length,
        0.375 * length, 1e-5);
    return sigma * std::sin(halfSpanAt(x)) / halfWidthAt(x) -
           viscosity * speed * width * resistance;
}

void sampleDifference(const Simulation& run, Record& record)
{
    const auto pressure = [&](const std::string& probe)
    {
        const std::vector<std::string>& names = run.outputs().columns;
        return run.measures().more.at(std::ranges::find(names, probe) - names.begin());
    };
    record.add("difference", pressure("p2.p") - pressure("p1.p"));
    if (const double shown = double(record.series("shown").size());
        run.clock().time * speed / length >= 0.05 + 0.15 * shown)
    {
        record.add("shown", shown);
        record.addInterface("menisci", run);
    }
}

/// Over every step, before the series are thinned.
void compareWithTheory(const CaseRun& run, Record& record)
{
    const double viscosity = run.simulation().dictionary()[Key{"mu"}].number();
    for (const double time : record.series("times"))
        record.add("theory", quasiStatic(time, viscosity));
    const Numbers& theory = record.series("theory");
    const auto [least, most] = std::ranges::minmax(theory);
    Numbers squares;
    // Until the meniscus has crossed a cell, the flow is still starting.
    for (std::size_t i = 0; i < theory.size(); ++i)
        if (record.series("times")[i] * speed > width / 12)
            squares.push_back(
                square((record.series("difference")[i] - theory[i]) / (most - least)));
    record.add("largest", std::sqrt(largestOf(squares)));
    record.add("rms", std::sqrt(meanOf(squares)));
}

void sinusoidalChannel(Study& study)
{
    study.header({"model", "μ (Pa s)", "Ca", "largest departure, over the curve's range",
                  "RMS departure", "volume drift"});
    Panel shapes{"menisci at t* = 0.05, 0.2, ... 0.8",
                 "x (m)",
                 "y (m)",
                 Panel::Axes::toScale,
                 {},
                 "set xrange [-1.3e-4:1.3e-4]\nset xtics 1e-4\nset ytics 5e-5"};
    std::vector<Panel> panels;
    for (const std::string& model : study.words("models"))
    {
        Panel& panel = panels.emplace_back(
            Panel{model + "; dashed, quasi-static", "t* = t U / L", "(p₂ − p₁) w / σ"});
        for (const double viscosity : study.marks("viscosities"))
        {
            const Record& run = study.run("sinusoidalChannel",
                                          {set("schemes.wetting", model), set("mu", viscosity)},
                                          {"departure", sampleDifference, compareWithTheory});
            Curve ours{fmt::format("μ = {}", viscosity), {}, {}};
            Curve theory{"", {}, {}, Curve::Style::exact};
            for (std::size_t i = 1; i < run.series("times").size(); ++i)
            {
                theory.x.push_back(ours.x.emplace_back(run.series("times")[i] * speed / length));
                ours.y.push_back(run.series("difference")[i] * width / sigma);
                theory.y.push_back(run.series("theory")[i] * width / sigma);
            }
            const double largest = run["largest"];
            const bool isPapers = viscosity == study.marks("viscosities")[0];
            study.row({fmt::format("`{}`", model), figure(viscosity),
                       figure(viscosity * speed / sigma),
                       isPapers         ? study.atMost(largest, study.mark("departure"))
                       : model == "arc" ? study.atMost(largest, study.mark("arcDeparture"))
                                        : figure(largest),
                       figure(run["rms"]), study.atMost(run["drift"], study.mark("drift"))});
            panel.curves.insert(panel.curves.end(), {ours, theory});
            if (isPapers)
            {
                shapes.addPaths(run, "walls", Curve::Style::wall);
                shapes.addPaths(run, "menisci", Curve::Style::line, model);
            }
        }
    }
    panels.push_back(shapes);
    study.plot("sinusoidalChannel", panels, int(panels.size()));
}

const Registration<Study> registration{
    "sinusoidalChannel", "A meniscus passes through a pore.", {}, sinusoidalChannel};

} // namespace

} // namespace meniscus::validation
