#include <meniscus/foam/Conditions.hpp>

#include <fmt/core.h>

namespace meniscus::foam
{
namespace
{

constexpr std::string_view givenPressures = "fixedValue uniformFixedValue totalPressure "
                                            "uniformTotalPressure prghPressure prghTotalPressure";

/// Relative. Directions that differ by less are one but for rounding.
constexpr double leastSlant = 1e-9;

class Translator
{
public:
    Translator(Case& foamCase, const BlockMesh& mesh, const Fluids& fluids,
               const InitialState& initial)
        : case_(foamCase), mesh_(mesh), fluids_(fluids), initial_(initial),
          U_(foamCase, "U", "m/s"), p_(foamCase, "p_rgh", "kg/m/s^2"),
          alpha_(foamCase, fluids.alpha, "")
    {
    }

    std::vector<Condition> translateAll()
    {
        std::vector<std::vector<Segment>> edges;
        for (const Patch& patch : mesh_.patches)
            if (!edges.emplace_back(mesh_.edgesOf(edges.size())).empty() &&
                isAmong(patch.type, "wall patch"))
                openings_ += int(isAmong(p_.entryOf(patch).type, givenPressures));
        std::vector<Condition> conditions(edges.size());
        for (std::size_t p = 0; p < edges.size(); ++p)
            if (!edges[p].empty())
                conditions[p] = translate(mesh_.patches[p], edges[p]);

        for (const Field* field : {&U_, &p_, &alpha_})
            field->ignoreRest();
        for (const auto& [name, counts] :
             {std::pair("constant/hRef", isReducedPressureGiven_ && fluids_.gravity != Point{}),
              {"constant/pRef", isReducedPressureGiven_}})
            if (const auto file = case_.readIfPresent(name); file && !counts)
                case_.ignore(file->where(), "value", "no opening's pressure depends on it");
        if (!initial_.hasFirstPhase() && !hasInlet_)
            refuse(case_.read("0/" + fluids_.alpha).where(),
                   fmt::format("a case that has no {} at the start, and no inlet of it. Is the "
                               "dictionary of setFields or setAlphaField missing, or its region "
                               "outside the mesh?",
                               fluids_.names[0]));
        return conditions;
    }

private:
    Condition translate(const Patch& patch, const std::vector<Segment>& edges)
    {
        if (mesh_.plane.isWedge && &patch == &mesh_.patches.back())
            return {Condition::Kind::fixed, "axis"};
        if (isAmong(patch.type, "symmetry symmetryPlane cyclic"))
            return constraintOf(patch, edges);
        if (patch.type == "empty")
            refuse(patch.where, fmt::format("the empty patch '{}' at an edge of the plane: only "
                                            "the front and the back can be empty",
                                            patch.name));
        if (!isAmong(patch.type, "wall patch"))
            refuse(patch.where,
                   fmt::format("the patch '{}' of the type {}", patch.name, patch.type));
        const PatchEntry U = U_.entryOf(patch);
        const PatchEntry p = p_.entryOf(patch);
        const PatchEntry alpha = alpha_.entryOf(patch);
        if (isAmong(p.type, givenPressures))
        {
            if (!isAmong(
                    U.type,
                    "pressureInletOutletVelocity pressureInletVelocity zeroGradient inletOutlet"))
                U.refuseType();
            if (U.type == "inletOutlet")
                case_.change(
                    fmt::format("the pressure, not inletValue, decides what flows back in at '{}'",
                                patch.name));
            isReducedPressureGiven_ = isReducedPressureGiven_ || !p.type.starts_with("prgh");
            return openingOf(alpha, edges, true).atPressure(p, openings_ == 1);
        }
        if (!isAmong(p.type, "fixedFluxPressure fixedFluxExtrapolatedPressure zeroGradient "
                             "buoyantPressure slip"))
            p.refuseType();
        if (U.type == "slip")
            return {.flow = " slip free;", .angle = angleOf(case_, alpha)};

        const Point velocity = givenVelocity(U, edges);
        const auto crosses = [&](const Segment& edge)
        {
            return std::abs(cross(edge.to - edge.from, velocity)) >
                   leastSlant * edge.length() * norm(velocity);
        };
        if (std::ranges::any_of(edges, crosses))
            return openingOf(alpha, edges, cross(edges[0].to - edges[0].from, velocity) > 0)
                .atVelocity(velocity);
        return {.flow = velocity == Point{} ? "" : fmt::format(" U {};", textOf(velocity)),
                .angle = angleOf(case_, alpha)};
    }

    Opening openingOf(const PatchEntry& alpha, const std::vector<Segment>& edges, bool mayFlowIn)
    {
        Opening opening(case_, fluids_, initial_, alpha, edges);
        hasInlet_ = hasInlet_ || (mayFlowIn && opening.admitsFirstPhase());
        return opening;
    }

    Condition constraintOf(const Patch& patch, const std::vector<Segment>& edges) const
    {
        for (const Field* field : {&U_, &p_, &alpha_})
            field->checkConstraint(patch);
        if (patch.type != "cyclic")
            return {Condition::Kind::fixed, "symmetry"};
        if (!patch.neighbour.empty())
        {
            const auto other = std::ranges::find(mesh_.patches, patch.neighbour, &Patch::name);
            if (other == mesh_.patches.end() || other->neighbour != patch.name ||
                !areOpposite(edges, mesh_.edgesOf(other - mesh_.patches.begin())))
                refuse(patch.where,
                       fmt::format("the cyclic patch '{}', whose neighbourPatch '{}' does "
                                   "not lie straight across the mesh from it",
                                   patch.name, patch.neighbour));
        }
        return {Condition::Kind::fixed, "periodic"};
    }

    bool areOpposite(const std::vector<Segment>& some, const std::vector<Segment>& others) const
    {
        if (others.empty())
            return false;
        const auto boxOf = [](const std::vector<Segment>& edges)
        {
            Rectangle box{edges[0].from, edges[0].from};
            for (const Segment& edge : edges)
            {
                widen(box, edge.from);
                widen(box, edge.to);
            }
            return box;
        };
        const Point shift = boxOf(others).min - boxOf(some).min;
        return norm(boxOf(others).max - boxOf(some).max - shift) < mesh_.tolerance() &&
               (std::abs(shift[0]) < mesh_.tolerance()) != (std::abs(shift[1]) < mesh_.tolerance());
    }

    Point givenVelocity(const PatchEntry& U, const std::vector<Segment>& edges) const
    {
        if (U.type == "noSlip" || (U.type == "movingWallVelocity" && !U.keys.find({"value"})))
            return {};
        // On a mesh that stands still, movingWallVelocity keeps its value.
        if (isAmong(U.type, "fixedValue movingWallVelocity uniformFixedValue"))
        {
            const char* key = U.type == "uniformFixedValue" ? "uniformValue" : "value";
            return velocityOf(case_, mesh_.plane, uniformValue(U.keys, key),
                              U.patchName + "." + key);
        }
        const bool isRate =
            isAmong(U.type, "flowRateInletVelocity flowRateOutletVelocity") &&
            (U.keys.isSection("volumetricFlowRate") || U.keys.find({"volumetricFlowRate"}));
        if (!isRate && U.type != "surfaceNormalFixedValue")
            U.refuseType();
        const Point inward = leftOf(normalised(edges[0].to - edges[0].from));
        double area = 0;
        for (const Segment& edge : edges)
        {
            if (dot(leftOf(edge.to - edge.from), inward) < (1 - leastSlant) * edge.length())
                refuse(U.keys.where(), fmt::format("'{}' on the patch '{}', which is not flat",
                                                   U.type, U.patchName));
            area += edge.length() * mesh_.plane.thicknessAt(edge.middle());
        }
        if (!isRate)
            return -uniformValue(U.keys, "refValue").number() * inward;
        if (U.keys.get({"extrapolateProfile"}, "no").flag() || U.type == "flowRateOutletVelocity")
            case_.change(fmt::format("the velocity at '{}' is uniform", U.patchName));
        return (U.type == "flowRateInletVelocity" ? 1 : -1) *
               uniformValue(U.keys, "volumetricFlowRate").number() / area * inward;
    }

    Case& case_;
    const BlockMesh& mesh_;
    const Fluids& fluids_;
    const InitialState& initial_;
    Field U_;
    Field p_;
    Field alpha_;
    /// Those at a given pressure.
    int openings_ = 0;
    /// As p_rgh, at any of them.
    bool isReducedPressureGiven_ = false;
    /// Of the first phase.
    bool hasInlet_ = false;
};

} // namespace

std::string Condition::keys() const
{
    return angle.empty()
               ? flow
               : fmt::format("{} contactAngle {}{}", flow, angle, angle.ends_with('}') ? "" : ";");
}

std::vector<Condition> readConditions(Case& foamCase, const BlockMesh& mesh, const Fluids& fluids,
                                      const InitialState& initial)
{
    return Translator(foamCase, mesh, fluids, initial).translateAll();
}

} // namespace meniscus::foam
