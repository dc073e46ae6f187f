#include "Commands.hpp"

#include <meniscus/io/ProgressDisplay.hpp>
#include <meniscus/mesh/Runtime.hpp>
#include <meniscus/study/RecordedRun.hpp>

#include <unistd.h>

#include <iostream>

namespace meniscus
{
namespace
{

void runCase(const CaseOptions& options, const Communicator& ranks)
{
    const std::filesystem::path file = options.file();
    const bool speaks = ranks.isRoot() && !options.quiet;
    const Log log(speaks ? &std::cout : nullptr, ranks.isRoot() ? &std::cerr : nullptr);
    Profile profile;
    Simulation simulation(Dictionary::read(file, options.overrides),
                          options.profile ? ranks.profiledBy(profile) : ranks, log);
    if (options.onlyCheck)
        return simulation.check();

    const ResultFolder folder(options.folder(), options.overwrite, file);
    ProgressDisplay progress(std::cout, isatty(STDOUT_FILENO) != 0 && ranks.size() == 1);
    runAndRecord(simulation, folder, options.title(), speaks ? &progress : nullptr);
    log.note("results      " + folder.path().string());
    if (options.profile && ranks.isRoot())
    {
        const Index cells =
            simulation.outputs().visitMesh([](const auto& mesh) { return mesh.ownCellCount(); });
        std::cout << profile.text(double(simulation.steps() * cells));
    }
}

/// One message for all ranks, whether they all failed or this one alone.
ExitStatus report(const Runtime& runtime, const std::exception& error, ExitStatus status)
{
    const Communicator ranks = Communicator::world();
    const bool together = ranks.size() == 1 || runtime.allRanksFailed();
    if (ranks.isRoot() || !together)
        std::cerr << "error: " << error.what() << '\n';
    if (!together)
        Runtime::abortAll(status);
    return status;
}

} // namespace

ExitStatus runCommand(const CaseOptions& options)
{
    const Runtime runtime;
    try
    {
        runCase(options, Communicator::world());
        return done;
    }
    catch (const InputError& error)
    {
        return report(runtime, error, badInput);
    }
    catch (const std::exception& error)
    {
        return report(runtime, error, runFailed);
    }
}

} // namespace meniscus
