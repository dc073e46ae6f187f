#pragma once

#include <meniscus/run/Simulation.hpp>

namespace meniscus
{

/// Tells a flow that gets somewhere from one that only stirs or rocks, by the first phase's
/// centroid.
class Progress
{
public:
    explicit Progress(const Mesh<2>& mesh) : mesh_(mesh) {}

    /// In cells that the fastest fluid travels. A rattling line goes through a cycle or two in it.
    static constexpr double stretch = 5;

    enum class Verdict
    {
        moves,
        rocks,
        stands
    };
    /// Call in each step, with how many cells the fastest fluid travels in it. Until a stretch
    /// ends, the flow counts as moving.
    Verdict follow(const Measures& now, double travel);

    void keep(Archive& archive);

private:
    const Mesh<2>& mesh_;
    /// Of the present stretch: the fastest fluid's travel, where the centroid began, where it is,
    /// and the length of its way in between.
    double path_ = 0;
    Point start_;
    Point last_;
    double way_ = 0;
};

} // namespace meniscus
