#include "Commands.hpp"

#include <meniscus/io/ProgressDisplay.hpp>
#include <meniscus/mesh/Runtime.hpp>
#include <meniscus/study/RecordedRun.hpp>

#include <unistd.h>

#include <csignal>
#include <iostream>

namespace meniscus
{
namespace
{

/// A handler has no other way to speak.
volatile std::sig_atomic_t signalCaught = 0;

void catchSignals()
{
    for (const int number : {SIGINT, relayedSignalFor(SIGINT)})
        std::signal(number, [](int) { signalCaught = SIGINT; });
    for (const int number : {SIGTERM, relayedSignalFor(SIGTERM)})
        std::signal(number, [](int) { signalCaught = SIGTERM; });
    // A limit on the size of files is then an error like a full disk.
    std::signal(SIGXFSZ, SIG_IGN);
}

ExitStatus runCase(const CaseOptions& options, const Communicator& ranks)
{
    const std::filesystem::path file = options.file();
    const bool speaks = ranks.isRoot() && !options.quiet;
    const Log log(speaks ? &std::cout : nullptr, ranks.isRoot() ? &std::cerr : nullptr);
    Profile profile;
    Simulation simulation(Dictionary::read(file, options.overrides),
                          options.profile ? ranks.profiledBy(profile) : ranks, log);
    if (options.onlyCheck)
    {
        simulation.check();
        return done;
    }

    catchSignals();
    ResultFolder folder(options.folder(), {options.overwrite, options.resume}, file);
    ProgressDisplay progress(std::cout, isatty(STDOUT_FILENO) != 0 && ranks.size() == 1);
    runAndRecord(simulation, folder, options.title(), speaks ? &progress : nullptr,
                 [] { return signalCaught != 0; });
    log.note("results      " + folder.path().string());
    if (options.profile && ranks.isRoot())
    {
        const double ownShare = simulation.outputs().visitMesh(
            [](const auto& mesh) { return double(mesh.ownCellCount()) / mesh.cellCount(); });
        std::cout << profile.text(ownShare * simulation.cellSteps());
    }
    return simulation.status() == Simulation::Status::interrupted
               ? ExitStatus(signalled + int(ranks.max(signalCaught)))
               : done;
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
    if (options.ranks > 1 && !Runtime::isUnderLauncher())
        return runOnLocalRanks(options, options.ranks.value_or(1));
    const Runtime runtime;
    try
    {
        if (options.ranks && Runtime::isUnderLauncher())
            throw InputError({"-j"},
                             "the launcher has chosen the ranks already; leave out one of the two");
        return runCase(options, Communicator::world());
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
