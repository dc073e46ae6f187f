// Runs a case on several ranks of this machine, by starting this program again under MPI's
// launcher.

#include "Commands.hpp"

#include <meniscus/core/Log.hpp>
#include <meniscus/mesh/Launch.hpp>
#include <meniscus/study/WorkerPool.hpp>

#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <iostream>

namespace meniscus
{
namespace
{

std::vector<std::string> commandFor(const CaseOptions& options, int count)
{
    std::vector<std::string> words{MENISCUS_MPIEXEC, "-n", std::to_string(count),
                                   std::filesystem::read_symlink("/proc/self/exe"), "run"};
    for (const std::string& change : options.overrides)
        words.push_back("--set=" + change);
    if (!options.output.empty())
        words.push_back("--output=" + options.output);
    for (const auto& [isSet, flag] : {std::pair(options.overwrite, "--overwrite"),
                                      {options.resume, "--resume"},
                                      {options.quiet, "--quiet"},
                                      {options.profile, "--profile"}})
        if (isSet)
            words.emplace_back(flag);
    // The launcher would take a lone colon for the start of another program.
    words.insert(words.end(), {"--", options.path == ":" ? "./:" : options.path});
    return words;
}

[[noreturn]] void becomeLauncher(std::vector<std::string> words, const sigset_t& mask)
{
    // It would answer a terminal's Ctrl-C by killing the ranks before they have their checkpoint.
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    sigprocmask(SIG_SETMASK, &mask, nullptr);
    std::freopen("/dev/null", "r", stdin);
    confineLauncherToThisMachine();
    std::vector<char*> arguments;
    arguments.reserve(words.size() + 1);
    for (std::string& word : words)
        arguments.push_back(word.data());
    arguments.push_back(nullptr);
    execv(arguments[0], arguments.data());
    std::cerr << fmt::format("error: -j needs {}: {}\n", words[0], std::strerror(errno));
    std::_Exit(badInput);
}

} // namespace

ExitStatus runOnLocalRanks(const CaseOptions& options, int count)
{
    if (const int cores = WorkerPool::availableCores(); count > cores)
        Log(nullptr, &std::cerr)
            .warn({"-j"}, fmt::format("{} ranks share {} cores, and will wait for each other",
                                      count, cores));
    const std::vector<std::string> command = commandFor(options, count);
    sigset_t awaited;
    sigset_t usual;
    sigemptyset(&awaited);
    for (const int number : {SIGINT, SIGTERM, SIGTSTP, SIGCHLD})
        sigaddset(&awaited, number);
    sigprocmask(SIG_BLOCK, &awaited, &usual);
    std::signal(SIGCHLD, SIG_DFL);
    const pid_t launcher = fork();
    if (launcher < 0)
        throw RunError(fmt::format("the ranks could not be started: {}", std::strerror(errno)));
    if (launcher == 0)
        becomeLauncher(command, usual);

    int status = 0;
    int stop = 0;
    for (int number = 0; waitpid(launcher, &status, WNOHANG) == 0;)
        if (sigwait(&awaited, &number); number == SIGTSTP)
        {
            kill(launcher, SIGTSTP);
            raise(SIGSTOP);
            kill(launcher, SIGCONT);
        }
        else if (number != SIGCHLD)
            kill(launcher, relayedSignalFor(stop = number));
    const int code = WIFEXITED(status) ? WEXITSTATUS(status) : signalled + WTERMSIG(status);
    if (code == done || code == badInput || code == runFailed || code == signalled + SIGINT ||
        code == signalled + SIGTERM)
        return ExitStatus(code);
    // Ranks that are stopped as they start have yet to catch signals.
    if (stop != 0)
        return ExitStatus(signalled + stop);
    throw RunError(code > signalled
                       ? fmt::format("a rank was killed: {}", strsignal(code - signalled))
                       : fmt::format("{} failed with status {}", command[0], code));
}

} // namespace meniscus
