#pragma once

#include "Record.hpp"

#include <filesystem>

namespace meniscus::validation
{

/// The runs that studies ask for. Each is done once, and kept as a file.
class Records
{
public:
    /// With `resume`, runs that are in the folder already are not done again.
    Records(std::filesystem::path folder, bool resume) : folder_(std::move(folder)), resume_(resume)
    {
    }

    /// Empty until `runMissing` has been called.
    const Record& request(const std::string& caseName, const Overrides& overrides,
                          const Gauge& gauge);
    bool hasMissing() const { return !missing_.empty(); }
    /// In the order requested. Prints its progress, and why runs fail.
    void runMissing(int workers);
    /// In the time loops of all runs.
    double seconds() const;

private:
    struct Job
    {
        std::string caseName;
        Overrides overrides;
        Gauge gauge;
        std::string fileName;
    };

    bool load(const std::string& fileName);

    std::filesystem::path folder_;
    bool resume_;
    std::map<std::string, Record> records_;
    std::vector<Job> missing_;
};

} // namespace meniscus::validation
