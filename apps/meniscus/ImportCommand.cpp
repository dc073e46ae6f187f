#include "Commands.hpp"

#include <meniscus/foam/Import.hpp>
#include <meniscus/io/Files.hpp>

#include <fmt/core.h>

namespace meniscus
{

ExitStatus importCommand(const std::filesystem::path& foamCase, const std::filesystem::path& folder)
{
    const std::filesystem::path file = folder / "caseDict";
    std::error_code error;
    if (exists(symlink_status(file, error)))
        throw InputError({file.string()}, "this exists already; choose another folder");
    const foam::Imported imported = foam::importCase(foamCase);
    create_directories(folder, error);
    if (error)
        throw InputError({folder.string()}, "cannot write here: " + error.message());
    writeWholeFile(file, imported.dictionary);
    for (const std::string& change : imported.changed)
        fmt::print("changed      {}\n", change);
    for (const std::string& item : imported.ignored)
        fmt::print("ignored      {}\n", item);
    fmt::print("wrote        {}\n", file.string());
    return done;
}

} // namespace meniscus
