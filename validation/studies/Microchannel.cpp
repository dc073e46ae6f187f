#include "Microchannel.hpp"

#include <meniscus/flow/IncompressibleFlow.hpp>
#include <meniscus/flow/fluids/CapillarySteps.hpp>

namespace meniscus::validation
{

namespace
{

constexpr double sqrt2 = std::numbers::sqrt2;
/// A meniscus moves at the mean speed of the parabola.
constexpr double meanShare = 2.0 / 3;

void sampleChannel(const Simulation& run, double speed, double share, Record& record)
{
    const Mesh<2>& mesh = *run.outputs().mesh;
    const auto& U = run.find<IncompressibleFlow>()->U;

    record.add("travel", run.clock().time * speed * share / (sqrt2 * mesh.spacing()));
    record.add("p", (run.measures().pMax - run.measures().more.at(0)) * Microchannel::width /
                        Microchannel::sigma);
    record.add("across", largestOver(mesh.cells(), [u = U.data(0), v = U.data(1)](Index c)
                                     { return u[c] - v[c]; }) /
                             sqrt2 / speed);
    // Contact lines lag at the start, while the meniscus bulges.
    Numbers places;
    for (const ContactLine& line : run.outputs().wetting->lines())
        places.push_back(dot(run.outputs().wetting->positionOf(line), Point{0.5, 0.5}) /
                         mesh.spacing());
    if (run.steps() == 0)
    {
        record.add("startX", run.measures().centroid[0]);
        record.add("startOfLines", meanOf(places));
    }
    if (record.series("firstRow").empty() &&
        (places.empty() ? record["travel"] : meanOf(places) - record["startOfLines"]) >= 1)
        record.add("firstRow", double(run.steps()));
}

void reduceChannel(const CaseRun& run, Record& record)
{
    const Numbers& travel = record.series("travel");
    const auto first = std::ptrdiff_t(record.values.at("firstRow")[0]);
    for (const std::string name : {"p", "across"})
    {
        const Numbers late(record.series(name).begin() + first, record.series(name).end());
        record.add(name + "Mean", meanOf(late));
        record.add(name + "Rms", fluctuationOf(late));
    }
    record.add("speedError", std::abs((run.last().centroid[0] - record["startX"]) /
                                          run.mesh().spacing() / travel.back() -
                                      1));
}

const Record& runOf(Study& study, const Microchannel& channel, const std::string& caseName,
                    double crossings, double share, Overrides overrides)
{
    using M = Microchannel;
    overrides.insert(
        overrides.end(),
        {set("schemes.wetting", channel.model), set("oil.mu", channel.viscosity()),
         set("water.mu", channel.viscosity()),
         set("mesh.cells", Point{channel.cells, channel.cells}),
         set("probes.outlet", Point{M::side - M::width / sqrt2, M::side}),
         set("control", fmt::format("{{endTime {};}}", crossings * sqrt2 * M::side / channel.cells /
                                                           (share * channel.speed())))});
    const auto sample = [speed = channel.speed(), share](const Simulation& run, Record& record)
    { sampleChannel(run, speed, share, record); };
    return study.run(caseName, overrides, {"channel", sample, reduceChannel});
}

} // namespace

double Microchannel::crossingsIn(double steps, double share) const
{
    const double spacing = side / cells;
    const CapillarySteps limits(density, viscosity(), sigma, spacing);
    const double step = limits.damped < CapillarySteps::leastGain * limits.undamped
                            ? limits.undamped
                            : limits.damped;
    return steps * step * share * speed() / (sqrt2 * spacing);
}

const Record& Microchannel::meniscus(Study& study, double crossings, Overrides more) const
{
    const double force = 8 * viscosity() * speed() / (sqrt2 * density * square(width));
    more.insert(more.end(), {set("G", force), set("A", density * force / (4 * viscosity()))});
    return runOf(study, *this, "inclinedChannel", crossings, meanShare, more);
}

const Record& Microchannel::drop(Study& study, double crossings, Overrides more) const
{
    more.insert(more.end(), {set("mu", viscosity()), set("Ca", Ca)});
    return runOf(study, *this, "translatingDrop", crossings, 1, more);
}

} // namespace meniscus::validation
