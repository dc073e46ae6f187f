#pragma once

#include <meniscus/study/Assessment.hpp>
#include <meniscus/study/Chronicle3D.hpp>
#include <meniscus/study/Drawing.hpp>
#include <meniscus/study/Heatmap.hpp>
#include <meniscus/study/Thinned.hpp>

#include <nlohmann/json_fwd.hpp>

namespace meniscus
{

/// Keeps as much of a run's shapes, fields and history as its report shows.
class Chronicle final : public Observer
{
public:
    void keep(const Simulation& run, Archive& archive) override;
    void begin(const Simulation& run) override;
    void record(const Simulation& run) override;
    void finish(const Simulation& run) override;

    /// One entry of a report's `runs`. For the root rank.
    nlohmann::ordered_json data(const Simulation& run, const Assessment& assessment) const;

private:
    struct Frame
    {
        double time = 0;
        Drawing firstPhase{};
        Drawing interface {
        };
        /// In place of those two, where they would be too long.
        Heatmap share{};
        Heatmap speed{};
        Heatmap pressure{};
        Drawing levels{};
    };
    struct Contact
    {
        int wall;
        Point position;
        double angle;
    };
    struct Row
    {
        /// The time, the standard measures, and the first of the added columns.
        std::vector<double> values;
        std::vector<Contact> contacts;
    };

    static Frame frameOf(const Simulation& run);
    static Row rowOf(const Simulation& run);
    void keepHeatmaps(Archive& archive);
    void keepLevels(Archive& archive);

    Drawing fluid_;
    Drawing walls_;
    /// In place of those two, where they would be too long.
    Heatmap fluidShare_;
    Thinned<Frame> frames_{64};
    Thinned<Row> rows_{1024};
    std::vector<std::array<double, 4>> arrows_;
    /// In 3-D, in place of all but the rows.
    Chronicle3D space_;
};

} // namespace meniscus
