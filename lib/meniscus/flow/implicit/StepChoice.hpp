#pragma once

#include <meniscus/flow/Fluid.hpp>
#include <meniscus/flow/implicit/Drives.hpp>
#include <meniscus/flow/implicit/Progress.hpp>

namespace meniscus
{

/// Chooses the kind of each step, and the length of an implicit one. It goes by what the flow has
/// done and by estimates of cost, never by the clock.
class StepChoice
{
public:
    /// `cost` is that of an implicit step, in explicit ones. If it is 0, all steps are implicit.
    StepChoice(const Simulation& run, const TwoPhases& phases, const Fluid& fluid, double cost);

    /// Puts an implicit step in the place of the explicit one, if it is to be taken.
    void choose(StepLimit& limit) const;

    /// Takes the travel of the open implicit step, in cells, and the flow's Courant number in a
    /// second. False if the step must be taken again.
    bool judge(double travel, double courantRate);
    /// Call in each explicit step, with the travel that an implicit one would have in a second.
    void noteExplicit(double travelRate, double courantRate);

    /// Whether the steps have got nowhere for long, and have not yet grown out of that.
    bool isStalled() const { return isStalled_; }

    void keep(Archive& archive);

private:
    double travelAimedAt() const;
    double longestByInertia(double courantRate) const;
    void watchForJump(double courantRate);
    bool needsExplicit(double deltaT, double explicitDeltaT) const;
    void watchForStall(double courantRate);

    const Simulation& run_;
    Drives drives_;
    double cost_;
    Progress progress_;
    double spacing_;
    /// Turns a speed into a capillary number.
    double slowness_;
    /// The least of the phases' kinematic viscosities, and the time in which that stops a swing.
    double diffusivity_;
    double ringingTime_;
    double drivenSpeed_;

    /// The length for the next implicit step; 0 if nothing speaks for one yet.
    double proposal_ = 0;
    /// The Courant rate before any recent rise, or 0, and what that rise leaves of a step's travel.
    double calmRate_ = 0;
    double shareOfTravel_ = 1;
    /// How often the open step has been taken again.
    int rejections_ = 0;
    /// Of the present spell of explicit steps: when it began, and its steps and their largest
    /// rate of travel since the proposal was last renewed.
    double spellStart_ = 0;
    long watchedSteps_ = 0;
    double peakRate_ = 0;
    /// The implicit steps since the last explicit one, rejected ones too, and how many spells of
    /// them in a row have cost more than they saved.
    long solves_ = 0;
    double implicitSince_ = 0;
    int failures_ = 0;
    /// The implicit steps that are still to be taken whatever they cost.
    int insisted_ = 0;
    bool isStalled_ = false;
};

} // namespace meniscus
