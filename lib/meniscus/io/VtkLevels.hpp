#pragma once

#include <meniscus/run/Outputs.hpp>

#include <filesystem>

namespace meniscus
{

/// Writes the cells of an adaptive mesh to `stem`.vtu, with their `level`. On several ranks, each
/// writes its own to `stem`_N.vtu, and `stem`.pvtu names them all. Returns the extension of the
/// file to open. Collective.
std::string_view writeLevels(const Outputs& outputs, const std::filesystem::path& stem);

} // namespace meniscus
