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

    /// Call in each step, with how many cells the fastest fluid travels in it. True if that ends a
    /// stretch which has led nowhere.
    bool endsInVain(const Measures& now, double travel);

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
