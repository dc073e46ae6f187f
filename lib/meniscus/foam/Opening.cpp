#include <meniscus/foam/Conditions.hpp>

#include <fmt/core.h>

namespace meniscus::foam
{
namespace
{

const char* valueKeyOf(const std::string& type)
{
    return type == "fixedValue"          ? "value"
           : type == "uniformFixedValue" ? "uniformValue"
           : type == "prghPressure"      ? "p"
                                         : "p0";
}

} // namespace

template <int dim>
Opening<dim>::Opening(Case& foamCase, const Fluids<dim>& fluids, const InitialState<dim>& initial,
                      PatchEntry alpha, Faces<dim> faces)
    : case_(foamCase), fluids_(fluids), alpha_(std::move(alpha)), faces_(std::move(faces))
{
    for (const FaceOf<dim>& face : faces_)
    {
        const std::vector<Vector<dim>> samples = samplesOf(face);
        const double share = norm(inwardOf(face)) / double(samples.size());
        for (const Vector<dim>& x : samples)
            wettedAreas_[initial.phaseAt(x)] += share;
    }
    if (alpha_.type == "zeroGradient")
    {
        inflow_ = wettedAreas_[0] > wettedAreas_[1] ? 0 : 1;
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

template <int dim>
Condition Opening<dim>::atVelocity(const Vector<dim>& velocity) const
{
    const bool flowsIn = entersThrough(faces_, velocity);
    if (flowsIn && alpha_.type == "zeroGradient" && wettedAreas_[1 - inflow_] > 0)
        refuse(alpha_.keys.where(),
               fmt::format("the inlet '{}', where both phases flow in", alpha_.patchName));
    return {Condition::Kind::open, "velocity",
            fmt::format(" U {}; phase {};", textOf(velocity), fluids_.names[inflow_])};
}

/// Of a face's span. A smaller height is rounding.
constexpr double leastHead = 1e-9;

/// interFoam's pressure is p_rgh and the weight of whatever is on each face. Ours is given once.
template <int dim>
int Opening<dim>::weighingPhase(const PatchEntry& p, bool isAlone, bool isLevel) const
{
    const auto hasWeight = [&](const FaceOf<dim>& face)
    {
        const std::vector<Vector<dim>> corners = cornersOf(face);
        double sum = 0;
        for (const Vector<dim>& x : corners)
            sum += std::abs(fluids_.potentialAt(x));
        return sum > leastHead * norm(fluids_.gravity) * norm(corners.back() - corners.front());
    };
    if (alpha_.type.ends_with("ixedValue") || wettedAreas_[1 - inflow_] == 0 ||
        fluids_.densities[0] == fluids_.densities[1] || std::ranges::none_of(faces_, hasWeight))
        return inflow_;
    const bool hasBoth = wettedAreas_[inflow_] > 0;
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

template <int dim>
Condition Opening<dim>::atPressure(const PatchEntry& p, bool isAlone) const
{
    const double given = uniformValue(p.keys, valueKeyOf(p.type)).number();
    if (p.type.ends_with("otalPressure"))
        case_.change(fmt::format("the total pressure at '{}' is a static one", p.patchName));
    const auto keysWith = [&](const std::string& pressure)
    { return fmt::format(" p {}; phase {};", pressure, fluids_.names[inflow_]); };
    const Vector<dim> start = cornersOf(faces_[0]).front();
    const bool isLevel = foam::isLevel(faces_, fluids_.gravity);
    const bool isPhysical = p.type.starts_with("prgh");
    if (isPhysical && !isLevel)
        return {Condition::Kind::open, "pressure", keysWith(textOf(given))};

    const int phase = isPhysical ? inflow_ : weighingPhase(p, isAlone, isLevel);
    const Vector<dim> weight = fluids_.densities[phase] * fluids_.gravity;
    const auto at = [&](const Vector<dim>& x)
    {
        return isPhysical ? given + dot(weight, x - start)
                          : given + fluids_.referencePressure +
                                fluids_.densities[phase] * fluids_.potentialAt(x);
    };
    const std::string anywhere = weight == Vector<dim>{}
                                     ? textOf(at({}))
                                     : fmt::format(R"("{}")", linearText(weight, at({})));
    const std::string pressure = isLevel ? textOf(at(start)) : anywhere;
    if (!isPhysical && weight != Vector<dim>{})
        case_.change(
            fmt::format("p_rgh at '{}' is the physical pressure {}, with the weight of {}, "
                        "also once {} gets there",
                        p.patchName, pressure, fluids_.names[phase], fluids_.names[1 - phase]));
    return {Condition::Kind::open, "pressure", keysWith(pressure), "", keysWith(anywhere)};
}

template struct Opening<2>;
template struct Opening<3>;

} // namespace meniscus::foam
