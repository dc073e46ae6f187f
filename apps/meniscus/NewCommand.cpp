#include "Commands.hpp"

#include <meniscus/core/Error.hpp>
#include <meniscus/core/Text.hpp>

#include <dlfcn.h>
#include <fmt/core.h>

#include <algorithm>

namespace meniscus
{

namespace fs = std::filesystem;

ExitStatus newCommand(const std::string& tutorial, const fs::path& folder)
{
    Dl_info library{};
    if (dladdr(reinterpret_cast<void*>(&newCommand), &library) == 0)
        throw RunError("cannot find where Meniscus is installed");
    const fs::path tutorials =
        fs::canonical(library.dli_fname).parent_path() / MENISCUS_TUTORIALS_FROM_LIBRARY;
    std::vector<std::string> names;
    for (const fs::directory_entry& entry : fs::directory_iterator(tutorials))
        if (exists(entry.path() / "caseDict"))
            names.push_back(entry.path().filename());
    std::ranges::sort(names);
    if (std::ranges::count(names, tutorial) == 0)
        throw InputError({tutorial},
                         "there is no such tutorial; the valid names are: " + joined(names));

    // Folders in a tutorial are the results of runs and builds.
    std::vector<fs::path> files;
    std::error_code error;
    for (const fs::directory_entry& entry : fs::directory_iterator(tutorials / tutorial))
        if (entry.is_regular_file())
        {
            const fs::path copy = folder / files.emplace_back(entry.path()).filename();
            if (exists(symlink_status(copy, error)))
                throw InputError({copy.string()}, "this exists already; choose another folder");
        }
    create_directories(folder, error);
    for (const fs::path& file : files)
        if (!error && copy_file(file, folder / file.filename(), error))
            permissions(folder / file.filename(), fs::perms::owner_write, fs::perm_options::add,
                        error);
    if (error)
        throw InputError({folder.string()}, "cannot copy the tutorial here: " + error.message());
    fmt::print("{} is now in {}. Its README.md says how to run it.\n", tutorial, folder.string());
    return done;
}

} // namespace meniscus
