#include "Programs.hpp"

#include <meniscus/core/Error.hpp>
#include <meniscus/core/Profile.hpp>

#include <boost/process.hpp>
#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <fstream>
#include <sstream>

namespace meniscus::validation
{

namespace fs = std::filesystem;
namespace process = boost::process;

fs::path workFolder()
{
    fs::path folder = MENISCUS_SOURCE "/build/benchmark";
    fs::create_directories(folder);
    return folder;
}

double Execution::operator[](const std::string& word) const
{
    const std::size_t place = output.find(word);
    if (place == std::string::npos)
        throw RunError(fmt::format("the program printed no '{}'", word));
    return std::stod(output.substr(place + word.size()));
}

Execution execute(const std::string& program, const std::vector<std::string>& arguments,
                  const fs::path& folder)
{
    // A child starts its own MPI, so it must not inherit this process's.
    process::environment environment;
    for (const char* name : {"PATH", "HOME", "LD_LIBRARY_PATH"})
        if (const char* value = std::getenv(name))
            environment[name] = value;
    environment["WM_PROJECT_DIR"] = "/usr/share/openfoam";
    const fs::path log = folder / "log";
    fs::remove(log);
    const Profile::Instant start = std::chrono::steady_clock::now();
    process::child child(process::exe = fs::absolute(program).string(), process::args = arguments,
                         environment, process::start_dir = folder.string(),
                         (process::std_out & process::std_err) > log.string());
    int status = 0;
    rusage usage{};
    child.detach();
    while (wait4(child.id(), &status, 0, &usage) < 0 && errno == EINTR)
        continue;
    const double seconds = secondsSince(start);
    if (status != 0)
        throw RunError(fmt::format("{} failed; see {}", program, log.string()));
    return {seconds, 1024.0 * double(usage.ru_maxrss),
            (std::ostringstream() << std::ifstream(log).rdbuf()).str()};
}

std::string installed(const std::string& name)
{
    return process::search_path(name).string();
}

} // namespace meniscus::validation
