#include "Records.hpp"

#include <meniscus/core/Text.hpp>
#include <meniscus/io/Files.hpp>
#include <meniscus/io/ProgressBar.hpp>
#include <meniscus/study/WorkerPool.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <unistd.h>

#include <fstream>
#include <iostream>
#include <numeric>

namespace meniscus::validation
{

const Record& Records::request(const std::string& caseName, const Overrides& overrides,
                               const Gauge& gauge)
{
    const std::string identity =
        joined({readTextFile(caseFile(caseName)), joined(overrides, "\n"), gauge.name}, "\n");
    const std::string fileName =
        fmt::format("{}_{:016x}.cbor", std::filesystem::path(caseName).filename().string(),
                    std::hash<std::string>{}(identity));
    const auto [place, isNew] = records_.try_emplace(fileName);
    if (isNew && !(resume_ && load(fileName)))
        missing_.push_back({caseName, overrides, gauge, fileName});
    return place->second;
}

bool Records::load(const std::string& fileName)
{
    // CBOR, unlike JSON, has room for numbers that are not finite.
    const auto stored =
        nlohmann::json::from_cbor(std::ifstream(folder_ / fileName, std::ios::binary), true, false);
    if (stored.is_object())
        stored.get_to(records_[fileName].values);
    return stored.is_object();
}

double Records::seconds() const
{
    double sum = 0;
    for (const auto& [name, record] : records_)
        sum += record.series("seconds").empty() ? 0 : record["seconds"];
    return sum;
}

void Records::runMissing(int workers)
{
    create_directories(folder_);
    std::vector<std::size_t> jobs(missing_.size());
    std::iota(jobs.begin(), jobs.end(), 0);
    ProgressBar progress(std::cout, isatty(STDOUT_FILENO) != 0);
    std::cout << fmt::format("{} runs, {} of them to do\n", records_.size(), jobs.size());
    std::size_t done = 0;
    WorkerPool::run(
        workers, jobs,
        [this](std::size_t n)
        {
            const Job& job = missing_[n];
            std::string bytes;
            nlohmann::json::to_cbor(measureRun(job.caseName, job.overrides, job.gauge).values,
                                    bytes);
            writeWholeFile(folder_ / job.fileName, bytes);
            return std::string();
        },
        [&](std::size_t n, const WorkerPool::Outcome& outcome)
        {
            const Job& job = missing_[n];
            if (!outcome.succeeded || !load(job.fileName))
                progress.clear() << fmt::format("{} with {}: {}\n", job.caseName,
                                                joined(job.overrides), outcome.text);
            if (const double share = double(++done) / double(jobs.size()); progress.isDue(share))
                progress.show(share, job.caseName);
        });
    progress.clear();
    missing_.clear();
}

} // namespace meniscus::validation
