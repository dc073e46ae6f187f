#pragma once

#include <meniscus/study/Comparison.hpp>

#include <csignal>
#include <optional>
#include <string>
#include <vector>

namespace meniscus
{

enum ExitStatus : int
{
    done = 0,
    badInput = 2,
    runFailed = 3,
    /// Plus the signal's number.
    signalled = 128
};

struct CaseOptions
{
    /// A dictionary, or a folder that holds `caseDict`.
    std::string path;
    std::vector<std::string> overrides{};
    std::string output{};
    bool overwrite = false;
    bool resume = false;
    bool quiet = false;
    bool profile = false;
    bool onlyCheck = false;
    /// How many to start on this machine.
    std::optional<int> ranks{};

    std::filesystem::path file() const
    {
        std::error_code error;
        return std::filesystem::is_directory(path, error) ? std::filesystem::path(path) / "caseDict"
                                                          : std::filesystem::path(path);
    }

    std::filesystem::path folder() const
    {
        return output.empty() ? file().parent_path() / "results" : std::filesystem::path(output);
    }

    /// What a report calls the case: its folder's name, unless the file has one of its own.
    std::string title() const
    {
        const std::filesystem::path whole = absolute(file()).lexically_normal();
        return (whole.filename() == "caseDict" ? whole.parent_path() : whole).filename();
    }
};

struct LibraryOptions
{
    std::vector<std::string> files;
    std::string casePath;

    /// Throws InputError.
    void load() const;
};

ExitStatus runCommand(const CaseOptions& options);
/// Waits for them, and hands on a signal to stop. Throws RunError.
ExitStatus runOnLocalRanks(const CaseOptions& options, int count);

/// A launcher answers SIGINT and SIGTERM by killing its ranks, but hands these on to them.
constexpr int relayedSignalFor(int signal)
{
    return signal == SIGINT ? SIGUSR1 : SIGUSR2;
}

// These throw InputError and RunError.
ExitStatus compareCommand(const CaseOptions& options, ComparisonPlan plan);
ExitStatus newCommand(const std::string& tutorial, const std::filesystem::path& folder);

ExitStatus importCommand(const std::filesystem::path& foamCase,
                         const std::filesystem::path& folder);
ExitStatus testCommand(const std::string& model);

/// Empty arguments list all families, or all of one family's strategies.
ExitStatus listCommand(const std::string& family, const std::string& name, bool asMarkdown);

} // namespace meniscus
