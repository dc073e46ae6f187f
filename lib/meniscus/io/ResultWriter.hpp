#pragma once

#include <meniscus/io/GrowingTable.hpp>
#include <meniscus/io/ResultFolder.hpp>
#include <meniscus/io/VtkSeries.hpp>
#include <meniscus/run/Simulation.hpp>

#include <nlohmann/json_fwd.hpp>

#include <variant>

namespace meniscus
{

/// Writes a run's results into a folder: the tables from the root rank, the fields from all.
class ResultWriter final : public Observer
{
public:
    explicit ResultWriter(ResultFolder& folder) : folder_(folder), series_(folder_.path()) {}

    void keep(const Simulation& run, Archive& archive) override;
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
    void adoptColumns(const Simulation& run, std::size_t table);
    void addRows(const Simulation& run);
    void addLinesInSpace(const Simulation& run);
    void flushTables();
    void writeSummary(const Simulation& run, const std::string& failure) const;

    ResultFolder& folder_;
    VtkSeries series_;
    /// The history and the contact lines, on the root rank; and their lengths at a checkpoint.
    std::array<std::optional<GrowingTable>, 2> tables_;
    std::array<std::size_t, 2> lengths_{};
    /// How many of Outputs::columns the history has.
    std::size_t addedColumns_ = std::numeric_limits<std::size_t>::max();
    bool isResumed_ = false;
    double meanCurvature_ = 0;
    std::vector<std::pair<std::string, std::variant<double, std::string>>> additions_;
};

} // namespace meniscus
