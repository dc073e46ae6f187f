#pragma once

#include <meniscus/flow/Simulation.hpp>
#include <meniscus/io/Files.hpp>
#include <meniscus/io/ResultFolder.hpp>
#include <meniscus/io/VtkSeries.hpp>

#include <nlohmann/json_fwd.hpp>

#include <variant>

namespace meniscus
{

/// Writes a run's results into a folder: the tables from the root rank, the fields from all.
class ResultWriter final : public Observer
{
public:
    explicit ResultWriter(ResultFolder folder) : folder_(std::move(folder)), series_(folder_.path())
    {
    }

    void begin(const Simulation& run) override;
    void record(const Simulation& run) override;
    void writeFields(const Simulation& run) override;
    void finish(const Simulation& run) override;
    void fail(const Simulation& run, const std::string& cause) override;

    /// Call before this writer finishes.
    void addToSummary(const std::string& name, std::variant<double, std::string> value)
    {
        additions_.emplace_back(name, std::move(value));
    }
    nlohmann::ordered_json summary(const Simulation& run, const std::string& failure) const;

private:
    void flushTables();
    void writeSummary(const Simulation& run, const std::string& failure) const;

    ResultFolder folder_;
    VtkSeries series_;
    std::optional<CsvFile> history_;
    std::optional<CsvFile> contactLines_;
    double time_ = 0;
    double meanCurvature_ = 0;
    std::vector<std::pair<std::string, std::variant<double, std::string>>> additions_;
};

} // namespace meniscus
