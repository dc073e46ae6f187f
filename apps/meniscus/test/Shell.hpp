#pragma once

#include "Checks.hpp"

#include <boost/algorithm/string.hpp>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace meniscus::testing
{

/// Runs the program in a folder that holds a copy of the sessile drop.
struct Shell
{
    Shell()
    {
        copy(std::filesystem::path(MENISCUS_TUTORIALS "/sessileDrop/caseDict"),
             folder / "caseDict");
    }

    /// The child starts its own MPI, so it must not inherit this process's.
    int operator()(const std::string& arguments, const std::string& launcher = "")
    {
        const std::string command =
            fmt::format("cd '{}' && env -i PATH=\"$PATH\" HOME=\"$HOME\" "
                        "ASAN_OPTIONS=\"$ASAN_OPTIONS\" {} '{}' {} > output 2>&1",
                        (folder / "").string(), launcher, program, arguments);
        const int status = std::system(command.c_str());
        output = folder.read("output");
        return WEXITSTATUS(status);
    }

    nlohmann::json summary(const std::string& results = "results") const
    {
        return nlohmann::json::parse(folder.read(results + "/summary.json"));
    }

    /// From the last row of the history.
    double last(const std::string& column, const std::string& results = "results") const
    {
        std::vector<std::string> rows;
        std::vector<std::string> names;
        std::vector<std::string> values;
        boost::split(rows, folder.read(results + "/history.csv"), boost::is_any_of("\n"));
        boost::split(names, rows.at(0), boost::is_any_of(","));
        boost::split(values, rows.at(rows.size() - 2), boost::is_any_of(","));
        return std::stod(values.at(std::ranges::find(names, column) - names.begin()));
    }

    std::string program = MENISCUS_PROGRAM;
    TemporaryFolder folder;
    std::string output;
};

constexpr const char* twoRanks = MENISCUS_MPIEXEC " --allow-run-as-root --oversubscribe -n 2";

} // namespace meniscus::testing
