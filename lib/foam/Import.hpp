#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace meniscus::foam
{

struct Imported
{
    std::string dictionary;
    std::vector<std::string> changed;
    std::vector<std::string> ignored;
};

/// Reads a 2-D interFoam case, and runs nothing of it. Throws InputError, which names what cannot
/// be represented.
Imported importCase(const std::filesystem::path& folder);

} // namespace meniscus::foam
