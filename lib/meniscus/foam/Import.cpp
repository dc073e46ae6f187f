#include <meniscus/core/Text.hpp>
#include <meniscus/foam/Frame.hpp>
#include <meniscus/foam/MeshFiles.hpp>

#include <fmt/core.h>

namespace meniscus::foam
{
namespace
{

template <int dim>
std::string translateFlow(Case& foamCase, const Solver& solver, const Hexes& hexes)
{
    const MeshOf<dim> mesh(foamCase, hexes);
    const Fluids<dim> fluids(foamCase, solver, mesh);
    const InitialState<dim> initial(foamCase, mesh, fluids);
    const std::string frame =
        frameOf(foamCase, mesh, readConditions(foamCase, mesh, fluids, initial));
    return fmt::format("{}\n{}\ninitial\n{{\n{}}}\n", fluids.text(), frame, initial.text());
}

std::string translate(Case& foamCase)
{
    const Solver solver(foamCase);
    refuseOtherPhysics(foamCase);
    foamCase.script().refuseUnknownCommands();
    const std::string control = controlOf(foamCase, solver);
    const Hexes hexes(foamCase, blockMeshDictOf(foamCase));
    const std::string flow = isThreeDimensional(foamCase, hexes)
                                 ? translateFlow<3>(foamCase, solver, hexes)
                                 : translateFlow<2>(foamCase, solver, hexes);
    foamCase.settleEntries();
    settleFiles(foamCase, solver);
    return fmt::format("// Imported from an interFoam case.\n{}\n{}", flow, control);
}

/// OpenFOAM writes a field back in its own words, so only their imports show whether two versions
/// of a file mean the same.
bool meansTheSame(const Case& foamCase, const std::filesystem::path& version,
                  const std::filesystem::path& used, const std::string& dictionary)
{
    try
    {
        if (readTextFile(version) == readTextFile(used))
            return true;
        Case other(foamCase.folder(), version);
        return translate(other) == dictionary;
    }
    catch (const InputError&)
    {
        return false;
    }
}

} // namespace

Imported importCase(const std::filesystem::path& folder)
{
    Case foamCase(folder);
    const std::string dictionary = translate(foamCase);
    for (const auto& [version, used] : foamCase.versionsPassedOver())
        if (!meansTheSame(foamCase, version, used, dictionary))
            foamCase.warn({version},
                          fmt::format("this differs from {}, which the solver would get, "
                                      "and which is imported",
                                      foamCase.nameOf(used)));
    return foamCase.result(dictionary);
}

} // namespace meniscus::foam
