#include <meniscus/io/CheckpointFiles.hpp>
#include <meniscus/io/CheckpointReader.hpp>
#include <meniscus/io/CheckpointWriter.hpp>
#include <meniscus/io/Together.hpp>

#include <fmt/core.h>

#include <regex>

namespace meniscus
{

namespace fs = std::filesystem;

fs::path CheckpointFiles::fileOf(long step) const
{
    return folder_.path() / ResultFolder::checkpoints / fmt::format("step_{:09}.checkpoint", step);
}

std::vector<long> CheckpointFiles::steps() const
{
    const std::regex pattern(R"(step_(\d{9,15})\.checkpoint)");
    std::vector<long> found;
    std::error_code absent;
    for (const fs::directory_entry& entry :
         fs::directory_iterator(folder_.path() / ResultFolder::checkpoints, absent))
    {
        const std::string name = entry.path().filename();
        if (std::smatch match; std::regex_match(name, match, pattern))
            found.push_back(std::stol(match[1]));
    }
    std::ranges::sort(found, std::greater());
    return found;
}

long CheckpointFiles::newestWhole() const
{
    const std::vector<long> all = steps();
    for (const long step : all)
        try
        {
            const CheckpointReader whole(fileOf(step), true);
            return step;
        }
        catch (const DamagedCheckpoint& error)
        {
            run_.log().warn(
                {fileOf(step).string()},
                fmt::format("this checkpoint is damaged, and is passed over: {}", error.what()));
        }
    if (!folder_.policy().overwrite && (!all.empty() || folder_.holdsFinishedRun()))
        throw InputError({folder_.path().string()},
                         "these results have no whole checkpoint; add --overwrite to start again");
    return -1;
}

bool CheckpointFiles::load(const State& state)
{
    if (!folder_.policy().resume)
        return false;
    onRoot(run_.ranks(), [this] { last_ = newestWhole(); });
    last_ = long(run_.ranks().max(double(last_)));
    if (last_ < 0)
        return false;
    CheckpointReader reader(fileOf(last_), false);
    state(reader);
    return true;
}

void CheckpointFiles::save(long step, const State& state)
{
    CheckpointWriter writer(run_.ranks(), fileOf(step));
    state(writer);
    writer.finish();
    std::error_code ignored;
    for (const long other : run_.ranks().isRoot() ? steps() : std::vector<long>{})
        if (other != step && other != last_)
            fs::remove(fileOf(other), ignored);
    last_ = step;
}

} // namespace meniscus
