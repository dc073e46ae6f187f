#pragma once

#include <meniscus/study/KnownSolution.hpp>

namespace meniscus
{

/// Measures the end of a run against its known solution, if it has one.
class Assessment final : public Observer
{
public:
    struct Verdict
    {
        ExactState exact;
        double shapeError = 0;
        /// Set if the exact interface is a circle or a sphere.
        std::optional<double> radiusError{};
        /// The same for one that is fitted to the interface, if one can be.
        std::optional<double> fittedRadiusError{};
    };

    void seeStart(const Simulation& run) override;
    void finish(const Simulation& run) override;

    /// Empty until the run has finished.
    const std::optional<Verdict>& verdict() const { return verdict_; }
    /// The errors and what they are measured against, or that nothing applies.
    std::string text() const;

private:
    void seeStart3D(const Simulation& run);
    void finish3D(const Simulation& run);

    Array<double> startShares_;
    std::vector<Piece> startInterface_;
    std::optional<Contacts> startContacts_;
    /// In 3-D: how many walls and mirrors the interface first ended on. Empty if nothing can apply.
    std::optional<std::size_t> startSupports3D_;
    double startVolume_ = 0;
    bool startsMoving_ = false;
    std::optional<Verdict> verdict_;
};

} // namespace meniscus
