#include "Microchannel.hpp"

namespace meniscus::validation
{

namespace
{

using M = Microchannel;

/// In diagonals of cells: as far as the paper's runs go.
constexpr double farthest = 25;

/// As far as the paper's runs go if the steps allow, and always over four diagonals: one to
/// start, and three to measure. Zero if even those are out of reach.
double crossingsFor(const Study& study, const M& channel, double share)
{
    constexpr double fewest = 4.2;
    if (channel.crossingsIn(study.mark(channel.model + "MostSteps"), share) < fewest)
        return 0;
    return std::clamp(std::floor(channel.crossingsIn(study.mark("usualSteps"), share)), fewest,
                      farthest);
}

const Record* meniscusOf(Study& study, const M& channel)
{
    const bool isImplicit = channel.model == "arc" && channel.Ca < study.mark("arcImplicitBelow");
    const double crossings = isImplicit ? farthest : crossingsFor(study, channel, 2.0 / 3);
    // At this entry's Reynolds number, a parabolic start would set the meniscus ringing.
    const bool startsFromRest =
        channel.Ca == study.marks("fromRest")[0] && channel.La == study.marks("fromRest")[1];
    return crossings > 0
               ? &channel.meniscus(study, crossings,
                                   startsFromRest ? Overrides{"initial.U=(0 0)"} : Overrides{})
               : nullptr;
}

const Record* dropOf(Study& study, const M& channel, const Overrides& more = {})
{
    const double crossings = crossingsFor(study, channel, 1);
    return crossings > 0 ? &channel.drop(study, crossings, more) : nullptr;
}

const Overrides withoutWalls{"solids={}", R"(boundaries={".*" {type periodic;}})"};

/// A cell for each entry of the paper's Table A.1.
template <class Cell>
void tabulate(Study& study, const std::string& title, const std::string& model, const Cell& cellFor)
{
    const Numbers paper = study.marks("paperRms");
    study.header(
        titled({fmt::format("`{}`: {}; Ca down, La across", model, title)}, study.marks("La")));
    for (std::size_t entry = 0; const double Ca : study.marks("Ca"))
    {
        Study::Cells cells{fmt::format("{:.2e}", Ca)};
        for (const double La : study.marks("La"))
        {
            const double theirs = paper.at(entry++);
            const Record* run = std::isnan(theirs) ? nullptr : meniscusOf(study, {model, Ca, La});
            cells.push_back(run != nullptr       ? cellFor(*run, theirs)
                            : std::isnan(theirs) ? ""
                                                 : "out of reach");
        }
        study.row(cells);
    }
}

/// One curve for each capillary number at the paper's La, or for each La at the paper's Ca.
template <class Run>
Panel histories(Study& study, const std::string& title, const std::string& model, bool variesCa,
                const std::string& name, const Run& runOf)
{
    Panel panel{fmt::format("{}: {}", model, title),
                "travel (cell diagonals)",
                name == "p" ? "pMax w / σ" : "Ca⊥ / Ca",
                Panel::Axes::linear,
                {},
                "set xrange [1:7]"};
    for (const double number : study.marks(variesCa ? "Ca" : "La"))
        if (const Record* run = runOf(variesCa ? M{model, number} : M{model, M::paperCa, number}))
            panel.curves.push_back({fmt::format("{} {:.3g}", variesCa ? "Ca" : "La", number),
                                    run->series("travel"), run->series(name)});
    return panel;
}

/// Where inertia counts, the start sets the meniscus ringing.
void tabulateStarts(Study& study)
{
    study.header({"RMS(p_max) with `embedded`", "as the case starts", "on a grid twice as fine",
                  "from rest"});
    for (const auto& [Ca, La] : {std::pair(1.12e-4, 1.14e6), {1.12e-3, 1.27e5}, {3.36e-3, 1.14e4}})
    {
        const M channel{"embedded", Ca, La};
        study.row({fmt::format("Ca {:.2e}, La {:.2e}", Ca, La),
                   figure(channel.meniscus(study, 25)["pRms"]),
                   figure(M{"embedded", Ca, La, 128}.meniscus(study, 50)["pRms"]),
                   figure(channel.meniscus(study, 25, {"initial.U=(0 0)"})["pRms"])});
    }
}

void pressureOscillations(Study& study)
{
    tabulateStarts(study);
    for (const std::string& model : study.words("models"))
    {
        tabulate(study, "RMS(p_max), and the paper's", model,
                 [&](const Record& run, double paper)
                 {
                     return fmt::format("{}{} *{}*",
                                        study.atMost(run["pRms"], study.mark("timesPaper") * paper),
                                        run["travel"] < 24 ? "†" : "", figure(paper));
                 });
        std::vector<Panel> panels;
        for (const bool variesCa : {true, false})
        {
            panels.push_back(histories(study, "meniscus", model, variesCa, "p",
                                       [&](const M& channel)
                                       { return meniscusOf(study, channel); }));
            panels.push_back(histories(study, "a drop, and no walls", model, variesCa, "p",
                                       [&](const M& channel) {
                                           return channel.Ca > 1e-5
                                                      ? dropOf(study, channel, withoutWalls)
                                                      : nullptr;
                                       }));
        }
        study.plot("pressure_" + model, panels, 2);
    }
}

void velocityOscillations(Study& study)
{
    for (const std::string& model : study.words("models"))
    {
        tabulate(study, "mean ± RMS of Ca⊥ / Ca", model,
                 [](const Record& run, double) {
                     return fmt::format("{:.2g} ± {}", run["acrossMean"], figure(run["acrossRms"]));
                 });
        std::vector<Panel> panels;
        for (const bool variesCa : {true, false})
            panels.push_back(histories(study, "meniscus", model, variesCa, "across",
                                       [&](const M& channel)
                                       { return meniscusOf(study, channel); }));
        Panel relative{model + ": filled, meniscus; lines, drop", "Ca", "RMS of Ca⊥ / Ca",
                       Panel::Axes::logLog};
        Panel absolute{relative.title, "Ca", "RMS of Ca⊥", Panel::Axes::logLog};
        for (int colour = 0; const double La : study.marks("La"))
        {
            for (const bool isDrop : {false, true})
            {
                Curve ratio{isDrop ? "" : fmt::format("La {:.3g}", La),
                            {},
                            {},
                            isDrop ? Curve::Style::line : Curve::Style::points,
                            colour};
                Curve product = ratio;
                for (const double Ca : study.marks("Ca"))
                {
                    const M channel{model, Ca, La};
                    const bool isWanted =
                        Ca * La < 1000 &&
                        (!isDrop || channel.crossingsIn(study.mark("usualSteps"), 1) >= 4);
                    if (const Record* run = !isWanted ? nullptr
                                            : isDrop  ? dropOf(study, channel)
                                                      : meniscusOf(study, channel))
                    {
                        product.x.push_back(ratio.x.emplace_back(Ca));
                        product.y.push_back(Ca * ratio.y.emplace_back((*run)["acrossRms"]));
                    }
                }
                relative.curves.push_back(ratio);
                absolute.curves.push_back(product);
            }
            ++colour;
        }
        panels.insert(panels.end(), {relative, absolute});
        study.plot("velocity_" + model, panels, 2);
    }
}

void translatingDrop(Study& study)
{
    const Numbers sizes = study.marks("diameters");
    const std::string parabola =
        fmt::format(R"(("{0}" "{0}"))", "2*$u*(y - x)*($h - (y - x))/$w^2");
    const Overrides poiseuille{
        fmt::format(
            R"(boundaries={{"left|top" {{type velocity; U {};}} "right|bottom" {{type wall;}}}})",
            parabola),
        set("initial.U", parabola), "solids.lower.slip=none", "solids.upper.slip=none"};
    study.header(titled({"mean ± RMS of Ca⊥ / Ca; D / w across"}, sizes));
    std::vector<Panel> panels;
    for (const std::string& model : study.words("models"))
    {
        Panel means{model, "D / w", "mean of Ca⊥ / Ca", Panel::Axes::logY};
        Panel fluctuations{model, "D / w", "RMS of Ca⊥ / Ca", Panel::Axes::logY};
        const auto series = [&](double resolution, const std::string& kind, const Overrides& more)
        {
            const std::string label = fmt::format("w / Δ = {}{}", resolution, kind);
            Study::Cells cells{fmt::format("`{}`, {}", model, label)};
            Curve mean{label, sizes, {}, Curve::Style::marked};
            Curve rms = mean;
            for (const double size : sizes)
            {
                Overrides overrides = more;
                overrides.push_back(set("D", size * M::width));
                const Record& run =
                    M{model, M::paperCa, M::paperLa, 4 * resolution}.drop(study, 4, overrides);
                cells.push_back(fmt::format("{} ± {}",
                                            figure(mean.y.emplace_back(run["acrossMean"])),
                                            figure(rms.y.emplace_back(run["acrossRms"]))));
            }
            study.row(cells);
            means.curves.push_back(mean);
            fluctuations.curves.push_back(rms);
        };
        for (const double resolution : study.marks(model + "CellsPerWidth"))
            series(resolution, "", {});
        series(study.mark("cellsPerWidthOfPoiseuille"), ", no slip", poiseuille);
        panels.insert(panels.end(), {means, fluctuations});
    }
    study.plot("translatingDrop", panels, 2);
}

/// The paper's two open problems, at the numbers where it meets them.
void slowFlows(Study& study)
{
    study.header(
        {"model", "meniscus: RMS(p_max)", "free drop: error of its speed", "its largest Ca⊥ / Ca"});
    for (const std::string& model : study.words("models"))
    {
        const double rms = M{model}.meniscus(study, 25)["pRms"];
        const Record& drop =
            M{model, study.mark("Ca")}.drop(study, 3 / std::numbers::sqrt2 + 0.05, withoutWalls);
        const bool isJudged = model == "arc";
        study.row({fmt::format("`{}`", model),
                   isJudged ? study.atMost(rms, study.mark("rms")) : figure(rms),
                   isJudged ? study.atMost(drop["speedError"], study.mark("speedError"))
                            : figure(drop["speedError"]),
                   figure(largestOf(drop.series("across")))});
    }
}

const Registration<Study> slow{
    "slowFlows", "A meniscus and a drop at small capillary numbers.", {}, slowFlows};
const Registration<Study> pressure{
    "pressureOscillations", "The paper's Table A.1.", {}, pressureOscillations};
const Registration<Study> velocity{
    "velocityOscillations", "The velocity across the channel.", {}, velocityOscillations};
const Registration<Study> drops{
    "translatingDrop", "Drops of several sizes carried along the channel.", {}, translatingDrop};

} // namespace

} // namespace meniscus::validation
