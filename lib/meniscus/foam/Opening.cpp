#include <meniscus/foam/Conditions.hpp>

#include <fmt/core.h>

namespace meniscus::foam
{
namespace
{

/// Along each edge, to see which phases touch it.
constexpr int samplesOfEdge = 200;

const char* valueKeyOf(const std::string& type)
{
    return type == "fixedValue"          ? "value"
           : type == "uniformFixedValue" ? "uniformValue"
           : type == "prghPressure"      ? "p"
                                         : "p0";
}

} // namespace

/// Of an edge's length: off the outline, where a region may end.
constexpr double justInside = 1e-6;

Opening::Opening(Case& foamCase, const Fluids& fluids, const InitialState& initial,
                 PatchEntry alpha, std::vector<Segment> edges)
    : case_(foamCase), fluids_(fluids), alpha_(std::move(alpha)), edges_(std::move(edges))
{
    for (const Segment& edge : edges_)
        for (int i = 0; i < samplesOfEdge; ++i)
            wettedLengths_[initial.phaseAt(edge.at((i + 0.5) / samplesOfEdge) +
                                           justInside * leftOf(edge.to - edge.from))] +=
                edge.length() / samplesOfEdge;
    if (alpha_.type == "zeroGradient")
    {
        inflow_ = wettedLengths_[0] > wettedLengths_[1] ? 0 : 1;
        case_.change(fmt::format("what flows in at '{}' is {}, which starts there",
                                 alpha_.patchName, fluids_.names[inflow_]));
    }
    else if (alpha_.type == "inletOutlet")
        inflow_ = phaseOf(uniformValue(alpha_.keys, "inletValue"));
    else if (!isAmong(alpha_.type, "fixedValue uniformFixedValue"))
        alpha_.refuseType();
    else if (initial.faceRegion())
        refuse(*initial.faceRegion(),
               fmt::format("a region of faces, which may set what flows in at '{}'",
                           alpha_.patchName));
    else
        inflow_ = phaseOf(uniformValue(alpha_.keys, valueKeyOf(alpha_.type)));
}

Condition Opening::atVelocity(const Point& velocity) const
{
    const bool flowsIn = cross(edges_[0].to - edges_[0].from, velocity) > 0;
    if (flowsIn && alpha_.type == "zeroGradient" && wettedLengths_[1 - inflow_] > 0)
        refuse(alpha_.keys.where(),
               fmt::format("the inlet '{}', where both phases flow in", alpha_.patchName));
    return {Condition::Kind::open, "velocity",
            fmt::format(" U {}; phase {};", textOf(velocity), fluids_.names[inflow_])};
}

/// Of an edge's length. A smaller height is rounding.
constexpr double leastHead = 1e-9;

/// interFoam's pressure is p_rgh and the weight of whatever is on each face. Ours is given once.
int Opening::weighingPhase(const PatchEntry& p, bool isAlone, bool isLevel) const
{
    const auto hasWeight = [&](const Segment& edge)
    {
        return std::abs(fluids_.potentialAt(edge.from)) + std::abs(fluids_.potentialAt(edge.to)) >
               leastHead * norm(fluids_.gravity) * edge.length();
    };
    if (alpha_.type.ends_with("ixedValue") || wettedLengths_[1 - inflow_] == 0 ||
        fluids_.densities[0] == fluids_.densities[1] || std::ranges::none_of(edges_, hasWeight))
        return inflow_;
    const bool hasBoth = wettedLengths_[inflow_] > 0;
    // Alone, it sets no flow going: it only has to hold what stands behind it.
    if (!hasBoth && isAlone)
        return isLevel ? inflow_ : 1 - inflow_;
    // Nobody names a liquid to flow back in at an outlet, so this is an inlet.
    if (!hasBoth && fluids_.densities[inflow_] > fluids_.densities[1 - inflow_])
        return inflow_;
    refuse(p.keys.where(),
           fmt::format("p_rgh at the opening '{}', which both phases reach: interFoam adds the "
                       "weight of whichever is there, while here the pressure is given beforehand. "
                       "prghPressure would give the pressure itself",
                       p.patchName));
}

Condition Opening::atPressure(const PatchEntry& p, bool isAlone) const
{
    const double given = uniformValue(p.keys, valueKeyOf(p.type)).number();
    if (p.type.ends_with("otalPressure"))
        case_.change(fmt::format("the total pressure at '{}' is a static one", p.patchName));
    const auto keysWith = [&](const std::string& pressure)
    { return fmt::format(" p {}; phase {};", pressure, fluids_.names[inflow_]); };
    const Point start = edges_[0].from;
    const bool isLevel = std::ranges::all_of(
        edges_, [&](const Segment& edge) { return dot(fluids_.gravity, edge.to - start) == 0; });
    const bool isPhysical = p.type.starts_with("prgh");
    if (isPhysical && !isLevel)
        return {Condition::Kind::open, "pressure", keysWith(textOf(given))};

    const int phase = isPhysical ? inflow_ : weighingPhase(p, isAlone, isLevel);
    const Point weight = fluids_.densities[phase] * fluids_.gravity;
    const auto at = [&](const Point& x)
    {
        return isPhysical ? given + dot(weight, x - start)
                          : given + fluids_.referencePressure +
                                fluids_.densities[phase] * fluids_.potentialAt(x);
    };
    const std::string anywhere =
        weight == Point{} ? textOf(at({})) : fmt::format(R"("{}")", linearText(weight, at({})));
    const std::string pressure = isLevel ? textOf(at(start)) : anywhere;
    if (!isPhysical && weight != Point{})
        case_.change(
            fmt::format("p_rgh at '{}' is the physical pressure {}, with the weight of {}, "
                        "also once {} gets there",
                        p.patchName, pressure, fluids_.names[phase], fluids_.names[1 - phase]));
    return {Condition::Kind::open, "pressure", keysWith(pressure), "", keysWith(anywhere)};
}

} // namespace meniscus::foam
