#pragma once

#include <meniscus/core/Error.hpp>

#include <filesystem>
#include <string>
#include <vector>

namespace meniscus::foam
{

struct Imported
{
    std::string dictionary;
    std::vector<std::string> changed;
    /// Each starts with the name of a file.
    std::vector<std::string> ignored;
    std::vector<std::pair<Location, std::string>> warnings;
};

/// Reads a planar, axisymmetric or 3-D interFoam case, and runs nothing of it. Each file and entry
/// is used, or listed as ignored; for any other it throws InputError, which names it.
Imported importCase(const std::filesystem::path& folder);

} // namespace meniscus::foam
