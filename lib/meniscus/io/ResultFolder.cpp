#include <meniscus/core/Error.hpp>
#include <meniscus/io/Files.hpp>
#include <meniscus/io/ResultFolder.hpp>

#include <unistd.h>

#include <algorithm>
#include <regex>
#include <thread>

namespace meniscus
{
namespace
{

namespace fs = std::filesystem;

struct TopFile
{
    const char* name;
    /// A text that our own file holds near its start, in 2-D and in 3-D.
    std::string_view sign;
    std::string_view signInSpace = sign;

    bool isOurs(const fs::path& file) const
    {
        constexpr std::size_t nearStart = 4096;
        const std::string start = startOf(file, nearStart);
        return start.find(sign) != std::string::npos ||
               start.find(signInSpace) != std::string::npos;
    }
};

/// The summary is first, so that no folder says that it has finished while it is being cleared.
constexpr TopFile topFiles[] = {
    {"summary.json", "{\n  \"status\": "},
    {"report.html", "<title>Meniscus"},
    {"interface.csv", "x0,y0,x1,y1,kappa", "x,y,z,area,kappa"},
    {"fields.pvd", "<VTKFile type=\"Collection\" version=\"0.1\">\n  <Collection>"},
    {"interface.pvd", "<VTKFile type=\"Collection\" version=\"0.1\">\n  <Collection>"},
    {"history.csv", "time,deltaT,volume,"},
    {"contactLines.csv", "time,wall,x,y,"},
    {"caseDict", ResultFolder::caseHeading},
    {"compare.csv", ",folder,status,"}};

std::vector<fs::path> resultsIn(const fs::path& folder)
{
    std::vector<fs::path> found;
    std::error_code absent;
    std::vector<std::string> names;
    for (const TopFile& top : topFiles)
        names.emplace_back(top.name);
    if (exists(folder / "compare.csv", absent))
        names.insert(names.begin(), {"averages.csv", "orders.csv"});
    for (const std::string& name : names)
        for (const std::string_view suffix : {std::string_view(), partialSuffix})
            if (const fs::path file = folder / std::string(name).append(suffix);
                exists(file, absent))
                found.push_back(file);

    for (const auto& [place, pattern] :
         {std::pair(ResultFolder::checkpoints, R"(step_\d{9,15}\.checkpoint(\.partial)?)"),
          {ResultFolder::series,
           R"((fields_\d{5,9}(\.pvt[iu]|(_\d+)?\.vt[iu])|interface_\d{5,9}\.vtp)(\.partial)?)"}})
        for (const std::regex ours(pattern);
             const fs::directory_entry& entry : fs::directory_iterator(folder / place, absent))
            if (std::regex_match(entry.path().filename().string(), ours))
                found.push_back(entry.path());

    // Checkpoints go before what they refer to.
    std::stable_partition(found.begin(), found.end(),
                          [](const fs::path& file) {
                              return file.filename() == "summary.json" ||
                                     file.extension() == ".checkpoint";
                          });
    return found;
}

} // namespace

void ResultFolder::claim()
{
    const Location where{path_.string()};
    std::error_code error;
    if (isClaimed_ || !fs::exists(path_, error))
        return;
    if (!fs::is_directory(path_, error))
        throw InputError(where, "this is a file, not a folder for results");

    // Ranks that were just killed may take a moment to let go.
    for (int attempt = 0; !lock_.take(); ++attempt)
    {
        if (attempt == 10)
            throw InputError(where, "another run is writing to this folder");
        std::this_thread::sleep_for(std::chrono::milliseconds(100));
    }
    isClaimed_ = true;

    for (const TopFile& top : topFiles)
        if (const fs::path file = path_ / top.name;
            (exists(file, error) && file_size(file, error) != 0 && !top.isOurs(file)) ||
            (!policy_.resume && fs::equivalent(caseFile_, file, error)))
            throw InputError(where, std::string("the results would replace your own ") + top.name +
                                        " here; choose another folder with -o");
    if (!policy_.overwrite && !policy_.resume && !resultsIn(path_).empty())
        throw InputError(where, "this folder already holds results; pass --resume to go on, "
                                "--overwrite to replace them, "
                                "or choose another folder with -o");
}

template <class Keeps>
void ResultFolder::clear(const Keeps& keeps)
{
    std::error_code error;
    fs::create_directories(path_, error);
    if (!error && access(path_.c_str(), W_OK) != 0)
        error.assign(errno, std::generic_category());
    claim();
    for (const fs::path& file : resultsIn(path_))
        if (!error && (file.extension() == partialSuffix || !keeps(file)))
            fs::remove(file, error);
    if (error == std::errc::no_space_on_device)
        throw RunError("cannot write " + path_.string() + ": " + error.message());
    if (error)
        throw InputError({path_.string()}, "cannot write results here: " + error.message());
}

void ResultFolder::prepare()
{
    // The dictionary that is being read stays until the run has its own to put in its place.
    clear(
        [this](const fs::path& file)
        {
            std::error_code error;
            return fs::equivalent(caseFile_, file, error);
        });
}

void ResultFolder::prepareToGoOn(std::size_t writes)
{
    clear(
        [&](const fs::path& file)
        {
            const std::string name = file.filename();
            if (file.parent_path().filename() == series && name.find('_') != std::string::npos)
                return std::stoul(name.substr(name.find('_') + 1)) < writes;
            return name != "summary.json" && name != "report.html" && name != "interface.csv";
        });
}

bool ResultFolder::holdsFinishedRun() const
{
    const std::string summary = startOf(path_ / "summary.json", 40);
    return !summary.empty() && summary.find("failed") == std::string::npos;
}

} // namespace meniscus
