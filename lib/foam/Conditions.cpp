#include <meniscus/foam/Fields.hpp>

#include <fmt/core.h>

namespace meniscus::foam
{
namespace
{

bool isAmong(const std::string& word, std::initializer_list<std::string_view> words)
{
    return std::ranges::find(words, word) != words.end();
}

/// One field's entry for one patch.
struct Entry
{
    Entry(const Dictionary& field, std::string fieldName, const BlockMesh::Patch& patch)
        : name(std::move(fieldName)), patchName(patch.name)
    {
        // Its own name comes first, then its groups, and patterns last.
        const Dictionary all = field.section("boundaryField");
        std::vector<std::string> names{patch.name};
        names.insert(names.end(), patch.groups.begin(), patch.groups.end());
        names.push_back(patch.type);
        const std::vector<std::string> written = all.sectionNames();
        const auto found = std::ranges::find_first_of(names, written);
        keys = all.section(found != names.end() ? *found : patch.name);
        type = keys[{"type"}].text();
    }

    [[noreturn]] void refuseType() const
    {
        refuse(keys.where(),
               fmt::format("the condition '{}' on {} at the patch '{}'", type, name, patchName));
    }

    std::string name;
    std::string patchName;
    Dictionary keys;
    std::string type;
};

class Translator
{
public:
    Translator(Case& foamCase, const BlockMesh& mesh, const Fluids& fluids,
               const InitialState& initial)
        : case_(foamCase), mesh_(mesh), fluids_(fluids), initial_(initial),
          U_(foamCase.read("0/U")), p_(foamCase.read("0/p_rgh")),
          alpha_(foamCase.read("0/alpha." + fluids.names[0]))
    {
    }

    Condition translate(const BlockMesh::Patch& patch, const std::vector<Segment>& edges)
    {
        if (isAmong(patch.type, {"symmetry", "symmetryPlane", "cyclic"}))
            return {Condition::Kind::fixed, patch.type == "cyclic" ? "periodic" : "symmetry"};
        if (patch.type == "empty")
            refuse(mesh_.where, fmt::format("the empty patch '{}' at an edge of the plane: only "
                                            "the front and the back can be empty",
                                            patch.name));
        if (!isAmong(patch.type, {"wall", "patch"}))
            refuse(mesh_.where,
                   fmt::format("the patch '{}' of the type {}", patch.name, patch.type));
        const Entry U(U_, "U", patch);
        const Entry p(p_, "p_rgh", patch);
        const Entry alpha(alpha_, "alpha", patch);
        if (isAmong(p.type, {"fixedValue", "totalPressure", "prghPressure", "prghTotalPressure"}))
        {
            if (!isAmong(U.type, {"pressureInletOutletVelocity", "pressureInletVelocity",
                                  "zeroGradient", "inletOutlet"}))
                U.refuseType();
            return opening(p, inflowOf(alpha, edges), edges);
        }
        if (!isAmong(p.type, {"fixedFluxPressure", "zeroGradient", "buoyantPressure", "slip"}))
            p.refuseType();
        if (U.type == "slip")
            return {.keys = " slip free;" + angleOf(alpha)};

        const Point velocity = velocityOf(U, edges);
        if (std::ranges::any_of(edges,
                                [&](const Segment& edge) {
                                    return std::abs(cross(edge.to - edge.from, velocity)) >
                                           1e-9 * edge.length() * norm(velocity);
                                }))
            return {Condition::Kind::open, "velocity",
                    fmt::format(" U {}; phase {};", textOf(velocity),
                                fluids_.names[inflowOf(alpha, edges)])};
        return {.keys = (velocity == Point{} ? "" : fmt::format(" U {};", textOf(velocity))) +
                        angleOf(alpha)};
    }

private:
    Point velocityOf(const Entry& U, const std::vector<Segment>& edges) const
    {
        if (isAmong(U.type, {"noSlip", "movingWallVelocity"}))
            return {};
        if (isAmong(U.type, {"fixedValue", "uniformFixedValue"}))
            return mesh_.inPlane(
                uniformValue(U.keys, U.type == "fixedValue" ? "value" : "uniformValue")
                    .vector<3>());
        if (U.type != "flowRateInletVelocity" || !U.keys.find({"volumetricFlowRate"}))
            U.refuseType();
        Point inward;
        for (const Segment& edge : edges)
            inward = inward + (mesh_.depth[1] - mesh_.depth[0]) * leftOf(edge.to - edge.from);
        return uniformValue(U.keys, "volumetricFlowRate").number() / dot(inward, inward) * inward;
    }

    std::string angleOf(const Entry& alpha)
    {
        if (isAmong(alpha.type, {"zeroGradient", "slip"}))
            return "";
        if (!isAmong(alpha.type, {"constantAlphaContactAngle", "dynamicAlphaContactAngle"}))
            alpha.refuseType();
        const auto number = [&](const char* key) { return alpha.keys[{key}].number(); };
        if (alpha.type == "constantAlphaContactAngle" || number("uTheta") == 0)
            return fmt::format(" contactAngle {};",
                               textOf(std::clamp(number("theta0"), 1.0, 179.0)));
        case_.change(fmt::format(
            "the dynamic angle on '{}' is hysteresis between thetaR and thetaA", alpha.patchName));
        const auto [low, high] = std::minmax({number("thetaR"), number("thetaA")});
        return fmt::format(" contactAngle {{ type hysteresis; advancing {}; receding {}; }}",
                           textOf(high), textOf(low));
    }

    int inflowOf(const Entry& alpha, const std::vector<Segment>& edges)
    {
        if (isAmong(alpha.type, {"fixedValue", "inletOutlet"}))
            return phaseOf(
                uniformValue(alpha.keys, alpha.type == "fixedValue" ? "value" : "inletValue"));
        if (alpha.type != "zeroGradient")
            alpha.refuseType();
        const Segment& edge = edges[edges.size() / 2];
        const int phase = initial_.phaseAt(edge.middle() + 1e-6 * leftOf(edge.to - edge.from));
        case_.change(fmt::format("what flows in at '{}' is {}, which starts there", alpha.patchName,
                                 fluids_.names[phase]));
        return phase;
    }

    Condition opening(const Entry& p, int phase, const std::vector<Segment>& edges)
    {
        const double given = uniformValue(p.keys, p.type == "fixedValue"     ? "value"
                                                  : p.type == "prghPressure" ? "p"
                                                                             : "p0")
                                 .number();
        if (p.type.ends_with("otalPressure"))
            case_.change(fmt::format("the total pressure at '{}' is a static one", p.patchName));
        const Point weight =
            (p.type.starts_with("prgh") ? 0 : fluids_.densities[phase]) * fluids_.gravity;
        const auto at = [&](const Point& x) { return given + dot(weight, x - fluids_.datum); };
        const bool isLevel = std::ranges::all_of(
            edges, [&](const Segment& edge) { return dot(weight, edge.to - edges[0].from) == 0; });
        const std::string pressure = isLevel ? textOf(at(edges[0].from))
                                             : fmt::format(R"("{} + {}*x + {}*y")", textOf(at({})),
                                                           textOf(weight[0]), textOf(weight[1]));
        if (weight != Point{})
            case_.change(
                fmt::format("p_rgh at '{}' is the physical pressure {}, with the weight of {}",
                            p.patchName, pressure, fluids_.names[phase]));
        return {Condition::Kind::open, "pressure",
                fmt::format(" p {}; phase {};", pressure, fluids_.names[phase])};
    }

    Case& case_;
    const BlockMesh& mesh_;
    const Fluids& fluids_;
    const InitialState& initial_;
    Dictionary U_;
    Dictionary p_;
    Dictionary alpha_;
};

} // namespace

std::vector<Condition> readConditions(Case& foamCase, const BlockMesh& mesh, const Fluids& fluids,
                                      const InitialState& initial)
{
    std::vector<std::vector<Segment>> edges(mesh.patches.size());
    for (const auto& loop : mesh.loops)
        for (const BlockMesh::Edge& edge : loop)
            edges[edge.patch].push_back(edge);
    Translator translator(foamCase, mesh, fluids, initial);
    std::vector<Condition> conditions(edges.size());
    for (std::size_t p = 0; p < edges.size(); ++p)
        if (!edges[p].empty())
            conditions[p] = translator.translate(mesh.patches[p], edges[p]);
    return conditions;
}

} // namespace meniscus::foam
