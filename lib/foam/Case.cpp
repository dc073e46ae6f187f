#include <meniscus/core/Text.hpp>
#include <meniscus/foam/Case.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace meniscus::foam
{

namespace fs = std::filesystem;

Case::Case(fs::path folder) : folder_(std::move(folder))
{
    if (!find("system/controlDict"))
        throw InputError({folder_.string()},
                         "this is no OpenFOAM case: it has no system/controlDict");
}

std::optional<fs::path> Case::find(const std::string& name) const
{
    // An original comes first: setFields writes over the other.
    std::vector<std::string> places{name + ".orig", name};
    if (name.starts_with("0/"))
        places.insert(places.begin(), "0.orig" + name.substr(1));
    else
        std::ranges::reverse(places);
    std::error_code error;
    for (const std::string& place : places)
        if (const fs::path file = storedAs(folder_ / place); is_regular_file(file, error))
            return file;
    return std::nullopt;
}

std::optional<Dictionary> Case::readIfPresent(const std::string& name)
{
    const std::optional<fs::path> file = find(name);
    if (!file)
        return std::nullopt;
    read_.push_back(name);
    return Dictionary::read(*file);
}

Dictionary Case::read(const std::string& name)
{
    if (std::optional<Dictionary> found = readIfPresent(name))
        return *std::move(found);
    throw InputError({(folder_ / name).string()},
                     find(name + ".m4") ? "this file is missing; make it from the one for m4 first"
                                        : "this file is missing");
}

void Case::change(const std::string& note)
{
    if (std::ranges::count(changed, note) == 0)
        changed.push_back(note);
}

void Case::noteUnreadFiles()
{
    std::set<std::string> names;
    for (const std::string part : {"0", "0.orig", "constant", "system"})
    {
        std::error_code absent;
        for (const fs::directory_entry& entry : fs::directory_iterator(folder_ / part, absent))
        {
            fs::path name = entry.path().filename();
            while (name.extension() == ".gz" || name.extension() == ".orig")
                name = name.stem();
            names.insert(part.substr(0, part.find('.')) + "/" + name.string());
        }
    }
    for (const std::string& name : names)
        if (std::ranges::count(read_, name) == 0)
            ignored.push_back(name);
}

void refuse(const Location& where, const std::string& what)
{
    throw InputError(where, "cannot import " + what);
}

std::string textOf(double number)
{
    return fmt::format("{:.12g}", number + 0.0);
}

std::string textOf(const Point& x)
{
    return fmt::format("({} {})", textOf(x[0]), textOf(x[1]));
}

} // namespace meniscus::foam
