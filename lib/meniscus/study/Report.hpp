#pragma once

#include <nlohmann/json_fwd.hpp>

#include <filesystem>

namespace meniscus
{

/// To seven digits. More would only make the page larger.
double shortened(double value);

/// Writes `report.html` into the folder: one page that holds `data`, and the scripts that draw it.
/// report/report.js says what `data` holds. Frames and rows are left out evenly if they would make
/// the page large. Throws RunError.
void writeReport(const std::filesystem::path& folder, nlohmann::ordered_json data);

/// The data of the report in a folder; null if there is none that can be read.
nlohmann::ordered_json readReport(const std::filesystem::path& folder);

} // namespace meniscus
