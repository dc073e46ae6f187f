#include <meniscus/core/Text.hpp>
#include <meniscus/foam/Frame.hpp>

#include <fmt/core.h>

#include <regex>

namespace meniscus::foam
{
namespace
{

void refuseOtherPhysics(Case& foamCase, const Dictionary& control)
{
    if (const Value solver = control.get({"application"}, "interFoam");
        solver.text() != "interFoam" && solver.text() != "interIsoFoam")
        refuse(solver.where(), fmt::format("a case for {}; only for interFoam", solver.text()));
    for (const char* name : {"constant/turbulenceProperties", "constant/momentumTransport"})
        if (const auto model = foamCase.readIfPresent(name))
            if (const Value type = (*model)[{"simulationType"}]; type.text() != "laminar")
                refuse(type.where(), fmt::format("turbulence ({})", type.text()));
    if (const auto motion = foamCase.readIfPresent("constant/dynamicMeshDict"))
        if (const Value type = motion->get({"dynamicFvMesh"}, "mover");
            type.text() != "staticFvMesh")
            refuse(type.where(), fmt::format("a moving mesh ({})", type.text()));
    for (const auto& [name, what] : {std::pair("constant/MRFProperties", "a rotating frame"),
                                     {"constant/fvOptions", "sources (fvOptions)"},
                                     {"system/fvOptions", "sources (fvOptions)"}})
        if (const auto zones = foamCase.readIfPresent(name))
            for (const std::string& zone : zones->sectionNames())
                if (zone != "FoamFile" && zones->section(zone).get({"active"}, "yes").flag())
                    refuse(zones->section(zone).where(), what);
}

void refuseOtherMeshes(const Case& foamCase)
{
    for (const char* tool :
         {"snappyHexMesh", "extrudeMesh", "createBaffles", "createPatch", "mirrorMesh", "topoSet"})
        if (const auto file = foamCase.find(fmt::format("system/{}Dict", tool)))
            refuse({file->string()}, fmt::format("a mesh that {} changes", tool));
}

double numberOf(const Dictionary& dictionary, const char* key, const char* unit)
{
    if (dictionary.isSection(key))
        refuse(dictionary.section(key).where(),
               fmt::format("a model for '{}'; only a number", key));
    return dictionary[{key, "", unit}].nonNegative();
}

std::string readFluids(Case& foamCase, const BlockMesh& mesh, Fluids& fluids)
{
    const Dictionary transport = foamCase.read("constant/transportProperties");
    const Value phases = transport[{"phases"}];
    const std::regex plainName("[A-Za-z][A-Za-z0-9_]{0,99}");
    const std::regex ourKey("application|libs|mesh|phases|sigma|g|boundaries|solids|initial|"
                            "schemes|solvers|control|probes");
    if (phases.list().size() != 2)
        refuse(phases.where(), "other than two phases");
    std::string text;
    for (const int k : {0, 1})
    {
        const std::string& name = fluids.names[k] = phases.list()[k].text();
        if (!std::regex_match(name, plainName) || std::regex_match(name, ourKey))
            refuse(phases.where(), fmt::format("a phase with the name '{}'", name));
        const Dictionary phase = transport.section(name);
        if (const Value model = phase.get({"transportModel"}, "Newtonian");
            model.text() != "Newtonian")
            refuse(model.where(), fmt::format("a non-Newtonian fluid ({})", model.text()));
        fluids.densities[k] = numberOf(phase, "rho", "kg/m^3");
        text += fmt::format("{:<7} {{ rho {}; nu {}; }}\n", name, textOf(fluids.densities[k]),
                            textOf(numberOf(phase, "nu", "m^2/s")));
    }

    const Vector<3> gravity = foamCase.read("constant/g")[{"value"}].vector<3>();
    fluids.gravity = mesh.inPlane(gravity);
    if (gravity[mesh.axes[2]] != 0)
        foamCase.ignored.emplace_back("gravity across the plane of the mesh");
    if (const auto level = foamCase.readIfPresent("constant/hRef");
        level && fluids.gravity != Point{})
        fluids.datum = -(*level)[{"value"}].number() * normalised(fluids.gravity);
    return fmt::format("phases  ({} {});\n{}sigma   {};\ng       {};\n", fluids.names[0],
                       fluids.names[1], text, textOf(numberOf(transport, "sigma", "kg/s^2")),
                       textOf(fluids.gravity));
}

std::string controlOf(Case& foamCase, const Dictionary& control)
{
    const auto number = [&](const char* key) { return control[{key}].positive(); };
    const double start = control.get({"startTime"}, "0").number();
    if (start != 0)
        foamCase.change("the run starts at t = 0, and lasts as long");
    const double duration = control[{"endTime"}].number() - start;
    std::string text = fmt::format("endTime {};", textOf(duration));

    const std::string when = control.get({"writeControl"}, "none").text();
    if (when == "timeStep" || when == "runTime" || when.starts_with("adjustable"))
        text +=
            fmt::format(" writeInterval {};", textOf(number("writeInterval") *
                                                     (when == "timeStep" ? number("deltaT") : 1)));
    if (control.find({"maxDeltaT"}) && number("maxDeltaT") < duration)
        text += fmt::format(" maxDeltaT {};", textOf(number("maxDeltaT")));
    if (control.find({"maxCo"}) && number("maxCo") < 0.5)
        text += fmt::format(" maxCo {};", textOf(number("maxCo")));
    foamCase.change("each step is as long as is stable, with a Courant number of 0.5 at most");

    std::vector<std::string> rest = control.valueNames();
    std::ranges::copy(control.sectionNames(), std::back_inserter(rest));
    for (const char* used : {"FoamFile", "application", "startTime", "endTime", "writeControl",
                             "writeInterval", "maxDeltaT", "maxCo"})
        std::erase(rest, used);
    if (!rest.empty())
        foamCase.ignored.push_back("in controlDict: " + joined(rest));
    return fmt::format("control {{ {} }}\n", text);
}

} // namespace

Imported importCase(const std::filesystem::path& folder)
{
    Case foamCase(folder);
    const Dictionary control = foamCase.read("system/controlDict");
    refuseOtherPhysics(foamCase, control);
    const char* older = "constant/polyMesh/blockMeshDict";
    const BlockMesh mesh(foamCase.read(
        !foamCase.find("system/blockMeshDict") && foamCase.find(older) ? older
                                                                       : "system/blockMeshDict"));
    refuseOtherMeshes(foamCase);
    if (mesh.axes[2] != 2)
        foamCase.change(
            fmt::format("{} and {} are x and y", "xyz"[mesh.axes[0]], "xyz"[mesh.axes[1]]));

    Fluids fluids;
    const std::string properties = readFluids(foamCase, mesh, fluids);
    const InitialState initial(foamCase, mesh, fluids);
    const std::string frame =
        frameOf(foamCase, mesh, readConditions(foamCase, mesh, fluids, initial));
    foamCase.dictionary =
        fmt::format("// Imported from an interFoam case.\n{}\n{}\ninitial\n{{\n{}}}\n\n{}",
                    properties, frame, initial.text(), controlOf(foamCase, control));
    foamCase.noteUnreadFiles();
    return foamCase;
}

} // namespace meniscus::foam
