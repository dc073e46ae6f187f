#include <meniscus/foam/Fluids.hpp>

#include <fmt/core.h>

#include <regex>

namespace meniscus::foam
{
namespace
{

Value numberOf(const Dictionary& dictionary, const char* key, const char* unit)
{
    if (dictionary.isSection(key))
        refuse(dictionary.section(key).where(),
               fmt::format("a model for '{}'; only a number", key));
    return dictionary[{key, "", unit}];
}

void readNames(const Case& foamCase, const Dictionary& mixture, Phases& fluids)
{
    const Value phases =
        mixture.get({"phases"}, mixture.isSection("phase1") ? "(phase1 phase2)" : "");
    if (phases.list().size() != 2 || phases.list()[0].text() == phases.list()[1].text())
        refuse(phases.where(), "other than two phases");
    const std::regex plainName("[A-Za-z][A-Za-z0-9_]{0,99}");
    for (const int k : {0, 1})
        if (const std::string& name = fluids.names[k] = phases.list()[k].text();
            !std::regex_match(name, plainName) ||
            isAmong(name, "application libs mesh phases sigma g boundaries solids initial schemes "
                          "solvers control probes FoamFile"))
            refuse(phases.where(), fmt::format("a phase with the name '{}'", name));
    fluids.alpha = "alpha." + fluids.names[0];
    if (!foamCase.has("0/" + fluids.alpha) && foamCase.has("0/alpha1"))
        fluids.alpha = "alpha1";
}

void readPhase(Case& foamCase, const Dictionary& phase, int k, Phases& fluids)
{
    for (const char* key : {"transportModel", "viscosityModel"})
        if (const Value model = phase.get({key}, "Newtonian");
            !isAmong(model.text(), "Newtonian constant"))
            refuse(model.where(), fmt::format("a non-Newtonian fluid ({})", model.text()));
    fluids.densities[k] = numberOf(phase, "rho", "kg/m^3").positive();
    fluids.viscosities[k] = numberOf(phase, "nu", "m^2/s").nonNegative();
    foamCase.ignoreUnread(phase, "*Coeffs", "the fluids are Newtonian");
}

/// interFlow has its own entry, with the models of surface tension and gravity.
double tensionOfInterFlow(Case& foamCase, const Dictionary& mixture)
{
    const Dictionary forces = mixture.section("surfaceForces");
    for (const auto& [key, usual] :
         {std::pair("surfaceTensionForceModel", "gradAlpha RDF fitParaboloid heightFunction"),
          {"curvatureModel", "gradAlpha RDF fitParaboloid heightFunction"},
          {"accelerationForceModel", "gravity gravityRecon"},
          {"accelerationModel", "gravity gravityRecon"},
          {"gravityModel", "gravity gravityRecon"}})
        if (const std::optional<Value> model = forces.find({key}))
        {
            if (!isAmong(model->text(), usual))
                refuse(model->where(), fmt::format("the {} {}", key, model->text()));
            foamCase.ignore(model->where(), key, "numerical settings");
        }
    foamCase.ignoreUnread(forces, "deltaFunctionModel curvFromTr", "numerical settings");
    foamCase.ignoreUnread(mixture, "sigma", "interFlow takes that of surfaceForces");
    return numberOf(forces, "sigma", "kg/s^2").nonNegative();
}

double tensionOf(Case& foamCase, const Solver& solver, const Dictionary& mixture)
{
    if (mixture.isSection("surfaceForces") && (solver.name == "interFlow" || !solver.isKnown))
        return tensionOfInterFlow(foamCase, mixture);
    foamCase.ignoreUnread(mixture, "surfaceForces", "only interFlow reads it");
    if (!mixture.isSection("sigma"))
        return numberOf(mixture, "sigma", "kg/s^2").nonNegative();
    const Dictionary model = mixture.section("sigma");
    if (const Value type = model[{"type"}]; type.text() != "constant")
        refuse(type.where(), fmt::format("a 'sigma' that is {}", type.text()));
    return numberOf(model, model.find({"value", "", "kg/s^2"}) ? "value" : "sigma", "kg/s^2")
        .nonNegative();
}

/// Of a file such as `g`, which has only that.
Value valueOf(const Dictionary& file, const char* unit)
{
    file.find({"dimensions", "", unit});
    return file[{"value", "", unit}];
}

void flattenGravity(Case& foamCase, const BlockMesh& mesh, const Value& value, Fluids<2>& fluids)
{
    const Vector<3> gravity = value.vector<3>();
    fluids.gravity = mesh.plane.direction(gravity);
    const bool isAcross = gravity[mesh.plane.axes[2]] != 0;
    if (mesh.plane.isWedge && (isAcross || fluids.gravity[0] != 0))
        refuse(value.where(), "a wedge with gravity that is not along its axis");
    if (isAcross)
        foamCase.ignore(value.where(), "value", "its part across the plane moves nothing");
    fluids.potentialAtOrigin = dot(gravity, mesh.plane.inSpace({}));
}

template <int dim>
void readGravity(Case& foamCase, const MeshOf<dim>& mesh, Fluids<dim>& fluids)
{
    const Value value = valueOf(foamCase.read("constant/g"), "m/s^2");
    const Vector<3> gravity = value.vector<3>();
    if constexpr (dim == 2)
        flattenGravity(foamCase, mesh, value, fluids);
    else
        fluids.gravity = gravity;
    for (int d = 0; d < dim; ++d)
        if (mesh.isPeriodic(d) && fluids.gravity[d] != 0)
        {
            if (fluids.densities[0] != fluids.densities[1])
                refuse(value.where(),
                       "gravity along a cyclic direction: interFoam's p_rgh is the periodic field, "
                       "so gravity drives no flow there, while here it would");
            fluids.gravity[d] = 0;
            foamCase.ignore(value.where(), "value", "along a cyclic direction, p_rgh takes it up");
        }

    if (const auto file = foamCase.readIfPresent("constant/hRef"))
    {
        // openfoam.org counts the height against gravity, and openfoam.com along the axes.
        const double height = valueOf(*file, "m").number();
        for (const double part : gravity.components)
            if (part != 0)
                fluids.potentialAtOrigin += height * part *
                                            (foamCase.isOfFoundation() ? part : -std::abs(part)) /
                                            norm(gravity);
    }
    if (const auto file = foamCase.readIfPresent("constant/pRef"))
        fluids.referencePressure = valueOf(*file, "kg/m/s^2").number();
}

} // namespace

Phases::Phases(Case& foamCase, const Solver& solver)
{
    const bool isSplit = foamCase.has("constant/phaseProperties");
    const Dictionary mixture =
        foamCase.read(isSplit ? "constant/phaseProperties" : "constant/transportProperties");
    readNames(foamCase, mixture, *this);
    for (const int k : {0, 1})
    {
        const Dictionary phase = isSplit ? foamCase.read("constant/physicalProperties." + names[k])
                                         : mixture.section(names[k]);
        readPhase(foamCase, phase, k, *this);
        solver.ignoreSpareNumbers(foamCase, phase);
    }
    sigma = tensionOf(foamCase, solver, mixture);
    for (const auto& [path, where, kind] : mixture.unreadEntries())
        if (path.size() == 1 && kind == Dictionary::Unread::Kind::section &&
            mixture.section(path[0]).find({"transportModel"}))
        {
            foamCase.ignore(where, path[0], "it is of neither phase");
            mixture.skip(path[0]);
        }
    solver.ignoreSpareNumbers(foamCase, mixture);
}

template <int dim>
Fluids<dim>::Fluids(Case& foamCase, const Solver& solver, const MeshOf<dim>& mesh)
    : Phases(foamCase, solver)
{
    readGravity<dim>(foamCase, mesh, *this);
}

template <int dim>
std::string Fluids<dim>::text() const
{
    std::string text = fmt::format("phases  ({} {});\n", names[0], names[1]);
    for (const int k : {0, 1})
        text += fmt::format("{:<7} {{ rho {}; nu {}; }}\n", names[k], textOf(densities[k]),
                            textOf(viscosities[k]));
    return text + fmt::format("sigma   {};\ng       {};\n", textOf(sigma), textOf(gravity));
}

template struct Fluids<2>;
template struct Fluids<3>;

} // namespace meniscus::foam
