#include <meniscus/core/Error.hpp>
#include <meniscus/io/ResultFolder.hpp>

#include <unistd.h>

#include <regex>
#include <vector>

namespace meniscus
{
namespace
{

namespace fs = std::filesystem;

std::vector<fs::path> resultsIn(const fs::path& folder)
{
    const std::regex top(
        R"((summary\.json|report\.html|(history|contactLines|interface|compare|averages|orders)\.csv|)"
        R"((fields|interface)\.pvd|caseDict)(\.partial)?)");
    const std::regex inSeries(
        R"((fields_\d+(\.pvti|(_\d+)?\.vti)|interface_\d+\.vtp)(\.partial)?)");
    std::vector<fs::path> found;
    for (const auto& [place, names] :
         {std::pair(folder, &top), std::pair(folder / ResultFolder::series, &inSeries)})
    {
        std::error_code absent;
        for (const fs::directory_entry& entry : fs::directory_iterator(place, absent))
            if (std::regex_match(entry.path().filename().string(), *names))
                found.push_back(entry.path());
    }
    return found;
}

} // namespace

ResultFolder::ResultFolder(fs::path path, bool overwrite, const fs::path& caseFile)
    : path_(std::move(path))
{
    const Location where{path_.string()};
    std::error_code error;
    if (fs::exists(path_, error) && !fs::is_directory(path_, error))
        throw InputError(where, "this is a file, not a folder for results");

    // A caseDict with no history beside it is somebody's own, not one that a run wrote.
    const bool holdsOwnCase =
        fs::exists(path_ / "caseDict", error) && !fs::exists(path_ / "history.csv", error);
    if (holdsOwnCase || fs::equivalent(caseFile, path_ / "caseDict", error))
        throw InputError(
            where, "the results would replace the caseDict here; choose another folder with -o");
    if (!overwrite && !resultsIn(path_).empty())
        throw InputError(where,
                         "this folder already holds results; pass --overwrite to replace them, "
                         "or choose another folder with -o");
}

void ResultFolder::prepare() const
{
    std::error_code error;
    fs::create_directories(path_, error);
    if (!error && access(path_.c_str(), W_OK) != 0)
        error.assign(errno, std::generic_category());
    for (const fs::path& file : resultsIn(path_))
        if (!error)
            fs::remove(file, error);
    if (error)
        throw InputError({path_.string()}, "cannot write results here: " + error.message());
}

} // namespace meniscus
