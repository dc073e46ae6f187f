#pragma once

#include <meniscus/run/Simulation.hpp>

namespace meniscus::validation
{

/// Follows a two-phase run, and says what no right one would have done.
class StressWatch final : public Observer
{
public:
    void record(const Simulation& run) override;

    /// Empty if all went well. Speeds and bounds are judged only with the default strategies.
    std::string fault(bool hasDefaults, bool keepsVolume) const;

    /// The most that the energy has exceeded its first value by, over sigma times the interface's
    /// first area.
    double energyGain() const { return energyGain_; }

private:
    /// What depends on the dimension.
    template <int dim>
    void follow(const Simulation& run);

    double overshoot_ = 0;
    double drift_ = 0;
    /// That of capillary jets of the light fluid, or what the case starts with.
    double naturalSpeed_ = 0;
    double fastest_ = 0;
    bool isFinite_ = true;
    std::optional<double> energyUnit_;
    double firstEnergy_ = 0;
    double energyGain_ = 0;
};

} // namespace meniscus::validation
