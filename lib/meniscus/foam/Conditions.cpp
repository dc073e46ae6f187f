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

template <int dim>
class Translator
{
public:
    Translator(Case& foamCase, const MeshOf<dim>& mesh, const Fluids<dim>& fluids,
               const InitialState<dim>& initial)
        : case_(foamCase), mesh_(mesh), fluids_(fluids), initial_(initial),
          U_(foamCase, "U", "m/s"), p_(foamCase, "p_rgh", "kg/m/s^2"),
          alpha_(foamCase, fluids.alpha, "")
    {
    }

    std::vector<Condition> translateAll()
    {
        std::vector<Faces<dim>> faces;
        for (const Patch& patch : mesh_.patches)
            if (!faces.emplace_back(mesh_.facesOf(faces.size())).empty() &&
                isAmong(patch.type, "wall patch"))
                openings_ += int(isAmong(p_.entryOf(patch).type, givenPressures));
        std::vector<Condition> conditions(faces.size());
        for (std::size_t p = 0; p < faces.size(); ++p)
            if (!faces[p].empty())
                conditions[p] = translate(mesh_.patches[p], faces[p]);

        for (const Field* field : {&U_, &p_, &alpha_})
            field->ignoreRest(dim);
        for (const auto& [name, counts] :
             {std::pair("constant/hRef",
                        isReducedPressureGiven_ && fluids_.gravity != Vector<dim>{}),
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
    Condition translate(const Patch& patch, const Faces<dim>& faces)
    {
        if constexpr (dim == 2)
            if (mesh_.plane.isWedge && &patch == &mesh_.patches.back())
                return {Condition::Kind::fixed, "axis"};
        if (isAmong(patch.type, "symmetry symmetryPlane cyclic"))
            return constraintOf(patch, faces);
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
            return openingOf(alpha, faces, true).atPressure(p, openings_ == 1);
        }
        if (!isAmong(p.type, "fixedFluxPressure fixedFluxExtrapolatedPressure zeroGradient "
                             "buoyantPressure slip"))
            p.refuseType();
        if (U.type == "slip")
            return {.flow = " slip free;", .angle = angleOf(case_, alpha)};

        const Vector<dim> velocity = givenVelocity(U, faces);
        const auto crosses = [&](const FaceOf<dim>& face)
        {
            return std::abs(dot(inwardOf(face), velocity)) >
                   leastSlant * norm(inwardOf(face)) * norm(velocity);
        };
        if (std::ranges::any_of(faces, crosses))
            return openingOf(alpha, faces, entersThrough(faces, velocity)).atVelocity(velocity);
        return {.flow = velocity == Vector<dim>{} ? "" : fmt::format(" U {};", textOf(velocity)),
                .angle = angleOf(case_, alpha)};
    }

    Opening<dim> openingOf(const PatchEntry& alpha, const Faces<dim>& faces, bool mayFlowIn)
    {
        Opening<dim> opening(case_, fluids_, initial_, alpha, faces);
        hasInlet_ = hasInlet_ || (mayFlowIn && opening.admitsFirstPhase());
        return opening;
    }

    Condition constraintOf(const Patch& patch, const Faces<dim>& faces) const
    {
        for (const Field* field : {&U_, &p_, &alpha_})
            field->checkConstraint(patch);
        if (patch.type != "cyclic")
            return {Condition::Kind::fixed, "symmetry"};
        if (!patch.neighbour.empty())
        {
            const auto other = std::ranges::find(mesh_.patches, patch.neighbour, &Patch::name);
            if (other == mesh_.patches.end() || other->neighbour != patch.name ||
                !areOpposite(mesh_, faces, mesh_.facesOf(other - mesh_.patches.begin())))
                refuse(patch.where,
                       fmt::format("the cyclic patch '{}', whose neighbourPatch '{}' does "
                                   "not lie straight across the mesh from it",
                                   patch.name, patch.neighbour));
        }
        return {Condition::Kind::fixed, "periodic"};
    }

    Vector<dim> givenVelocity(const PatchEntry& U, const Faces<dim>& faces) const
    {
        if (U.type == "noSlip" || (U.type == "movingWallVelocity" && !U.keys.find({"value"})))
            return {};
        // On a mesh that stands still, movingWallVelocity keeps its value.
        if (isAmong(U.type, "fixedValue movingWallVelocity uniformFixedValue"))
        {
            const char* key = U.type == "uniformFixedValue" ? "uniformValue" : "value";
            return velocityOf(case_, mesh_, uniformValue(U.keys, key), U.patchName + "." + key);
        }
        const bool isRate =
            isAmong(U.type, "flowRateInletVelocity flowRateOutletVelocity") &&
            (U.keys.isSection("volumetricFlowRate") || U.keys.find({"volumetricFlowRate"}));
        if (!isRate && U.type != "surfaceNormalFixedValue")
            U.refuseType();
        const Vector<dim> inward = normalised(inwardOf(faces[0]));
        double area = 0;
        for (const FaceOf<dim>& face : faces)
        {
            if (dot(inwardOf(face), inward) < (1 - leastSlant) * norm(inwardOf(face)))
                refuse(U.keys.where(), fmt::format("'{}' on the patch '{}', which is not flat",
                                                   U.type, U.patchName));
            area += areaOf(mesh_, face);
        }
        if (!isRate)
            return -uniformValue(U.keys, "refValue").number() * inward;
        if (U.keys.get({"extrapolateProfile"}, "no").flag() || U.type == "flowRateOutletVelocity")
            case_.change(fmt::format("the velocity at '{}' is uniform", U.patchName));
        return (U.type == "flowRateInletVelocity" ? 1 : -1) *
               uniformValue(U.keys, "volumetricFlowRate").number() / area * inward;
    }

    Case& case_;
    const MeshOf<dim>& mesh_;
    const Fluids<dim>& fluids_;
    const InitialState<dim>& initial_;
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

std::string Condition::asSide(std::string_view name) const
{
    return fmt::format("    {:<7} {{ type {};{} }}\n", name, type, keys());
}

template <int dim>
std::vector<Condition> readConditions(Case& foamCase, const MeshOf<dim>& mesh,
                                      const Fluids<dim>& fluids, const InitialState<dim>& initial)
{
    return Translator<dim>(foamCase, mesh, fluids, initial).translateAll();
}

template std::vector<Condition> readConditions(Case&, const BlockMesh&, const Fluids<2>&,
                                               const InitialState<2>&);
template std::vector<Condition> readConditions(Case&, const BoxMesh&, const Fluids<3>&,
                                               const InitialState<3>&);

} // namespace meniscus::foam
