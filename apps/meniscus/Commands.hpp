#pragma once

#include <string>
#include <vector>

namespace meniscus
{

enum ExitStatus
{
    done = 0,
    badInput = 2,
    runFailed = 3
};

struct CaseOptions
{
    /// A dictionary, or a folder that holds `caseDict`.
    std::string path;
    std::vector<std::string> overrides;
    std::string output;
    bool overwrite = false;
    bool quiet = false;
    bool onlyCheck = false;
};

ExitStatus runCommand(const CaseOptions& options);

/// Empty arguments list all families, or all of one family's strategies.
ExitStatus listCommand(const std::string& family, const std::string& name);

} // namespace meniscus
