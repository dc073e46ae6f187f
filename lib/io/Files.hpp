#pragma once

#include <filesystem>
#include <fstream>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace meniscus
{

/// What a file is called until it is whole.
constexpr std::string_view partialSuffix = ".partial";

/// Replaces the file in one move, so that it is never seen half written. Throws RunError.
void writeWholeFile(const std::filesystem::path& file, std::string_view content);

/// The same for a file that `write` makes under the name that it is given.
void replaceFile(const std::filesystem::path& file,
                 const std::function<void(const std::filesystem::path&)>& write);

/// A text as a CSV field that no spreadsheet takes for a formula.
std::string csvField(std::string_view text);

/// A table that grows row by row. Numbers read back exactly. Throws RunError.
class CsvFile
{
public:
    CsvFile(std::filesystem::path file, const std::vector<std::string>& columns);

    CsvFile& operator<<(double number);
    CsvFile& operator<<(std::string_view text);
    void endRow();
    /// Whole rows reach the file now, and whenever enough have gathered.
    void flush();

private:
    std::filesystem::path file_;
    std::ofstream stream_;
    std::string rows_;
};

} // namespace meniscus
