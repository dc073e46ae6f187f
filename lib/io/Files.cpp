#include <meniscus/core/Error.hpp>
#include <meniscus/io/Files.hpp>

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>

#include <cstring>

namespace meniscus
{
namespace
{

void write(std::ofstream& stream, std::string_view content, const std::filesystem::path& file)
{
    if (!stream.write(content.data(), std::ssize(content)).flush())
        throw RunError(fmt::format("cannot write {}: {}", file.string(), std::strerror(errno)));
}

} // namespace

void writeWholeFile(const std::filesystem::path& file, std::string_view content)
{
    replaceFile(file,
                [&](const std::filesystem::path& partial)
                {
                    std::ofstream stream(partial, std::ios::binary);
                    write(stream, content, file);
                });
}

void replaceFile(const std::filesystem::path& file,
                 const std::function<void(const std::filesystem::path&)>& write)
{
    const std::filesystem::path partial = file.string().append(partialSuffix);
    write(partial);
    std::error_code error;
    std::filesystem::rename(partial, file, error);
    if (error)
        throw RunError(fmt::format("cannot write {}: {}", file.string(), error.message()));
}

std::string csvField(std::string_view text)
{
    std::string field(text);
    if (field.find_first_of("=+-@\t\r") == 0)
        field.insert(field.begin(), '\'');
    if (field.find_first_of(",\"\r\n") == std::string::npos)
        return field;
    return fmt::format("\"{}\"", boost::replace_all_copy(field, "\"", "\"\""));
}

CsvFile::CsvFile(std::filesystem::path file, const std::vector<std::string>& columns)
    : file_(std::move(file)), stream_(file_, std::ios::binary)
{
    for (const std::string& column : columns)
        *this << column;
    endRow();
    flush();
}

CsvFile& CsvFile::operator<<(double number)
{
    fmt::format_to(std::back_inserter(rows_), "{},", number + 0.0);
    return *this;
}

CsvFile& CsvFile::operator<<(std::string_view text)
{
    rows_.append(csvField(text)).push_back(',');
    return *this;
}

void CsvFile::endRow()
{
    constexpr std::size_t enough = 16384;
    rows_.back() = '\n';
    if (rows_.size() > enough)
        flush();
}

void CsvFile::flush()
{
    write(stream_, rows_, file_);
    rows_.clear();
}

} // namespace meniscus
