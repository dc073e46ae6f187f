#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace meniscus::validation
{

/// A figure that is past its mark.
struct Miss
{
    /// Its table, row and column.
    std::string place;
    double figure;
    double mark;
};

/// The misses that one form of the validation is known to have, each with its figure.
class KnownMisses
{
public:
    /// How much farther from its mark than recorded a figure may be. Processors round differently.
    static constexpr double slack = 1.25;

    KnownMisses(std::filesystem::path file, std::string form);

    /// Empty if the miss is known and no worse, and else what is wrong.
    std::string complaint(const std::string& study, const Miss& miss) const;

    /// Replaces a study's entries in the file.
    void record(const std::string& study, const std::vector<Miss>& misses);

private:
    std::filesystem::path file_;
    std::string form_;
    /// By form, study and place.
    std::map<std::string, std::map<std::string, std::map<std::string, double>>> figures_;
};

} // namespace meniscus::validation
