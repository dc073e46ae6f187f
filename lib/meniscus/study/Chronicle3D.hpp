#pragma once

#include <meniscus/study/Assessment.hpp>
#include <meniscus/study/Drawing.hpp>
#include <meniscus/study/Heatmap.hpp>
#include <meniscus/study/SurfaceDrawing.hpp>
#include <meniscus/study/Thinned.hpp>

namespace meniscus
{

/// What a Chronicle keeps of a 3-D run beside its history: surfaces, slices and contact lines.
class Chronicle3D final : public Observer
{
public:
    void keep(const Simulation& run, Archive& archive) override;
    void begin(const Simulation& run) override;
    void record(const Simulation& run) override;
    void finish(const Simulation& run) override;

    /// Completes an entry of a report's `runs`. For the root rank.
    void addTo(nlohmann::ordered_json& data, const Simulation& run,
               const Assessment& assessment) const;

private:
    struct SliceMaps
    {
        /// Empty where it would be too long. It is then traced from the share.
        Drawing outline{};
        Heatmap share{};
        Heatmap speed{};
        Heatmap pressure{};
    };
    struct Frame
    {
        double time = 0;
        SurfaceDrawing surface{};
        std::array<SliceMaps, 3> slices{};
    };
    /// All contact lines of one wall. Angles are in degrees, and their mean is by length.
    struct Lines
    {
        int wall = 0;
        double length = 0;
        double least = INFINITY;
        double mean = 0;
        double most = 0;
    };
    struct Row
    {
        double time = 0;
        std::vector<Lines> walls{};
    };

    Frame frameOf(const Simulation& run) const;
    static Row rowOf(const Simulation& run);

    std::array<Slice, 3> slices_;
    /// Empty without solids.
    std::array<Heatmap, 3> fluidShares_;
    SurfaceDrawing walls_;
    Thinned<Frame> frames_{64};
    Thinned<Row> rows_{256};
};

} // namespace meniscus
