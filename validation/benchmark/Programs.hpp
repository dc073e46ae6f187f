#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace meniscus::validation
{

/// Where other programs run and leave their files.
std::filesystem::path workFolder();

struct Execution
{
    /// From start to exit.
    double seconds = 0;
    double peakBytes = 0;
    std::string output;

    /// The number that follows `word` in the output. Throws RunError.
    double operator[](const std::string& word) const;
};

/// Runs a program without a shell. Throws RunError if it fails.
Execution execute(const std::string& program, const std::vector<std::string>& arguments,
                  const std::filesystem::path& folder = workFolder());

/// The path of a program; empty if it is not installed.
std::string installed(const std::string& name);

} // namespace meniscus::validation
