#pragma once

#include <meniscus/run/Simulation.hpp>
#include <meniscus/study/Assessment.hpp>
#include <meniscus/wetting/Wetting.hpp>

#include <sstream>

namespace meniscus::validation
{

using Overrides = std::vector<std::string>;

/// `name` is that of a tutorial, of a file in validation/cases, or the whole path of a folder.
std::filesystem::path caseFile(const std::string& name);

/// The present value of a column that a probe, a side or a solid adds to the history.
double columnOf(const Simulation& run, const std::string& name);

/// Runs a case in this process, writing nothing, and keeps what checks need.
class CaseRun final : private Observer
{
public:
    explicit CaseRun(const std::string& name, const Overrides& overrides = {},
                     const Communicator& ranks = Communicator::self(), Observer* observer = nullptr,
                     Checkpoints* checkpoints = nullptr);

    const Simulation& simulation() const { return simulation_; }
    const Mesh<2>& mesh() const { return *simulation_.outputs().mesh; }
    const Measures& last() const { return simulation_.measures(); }
    const std::vector<Measures>& history() const { return history_; }
    std::string warnings() const { return warnings_.str(); }

    /// The last value of a column that a probe or a solid adds to the history.
    double column(const std::string& name) const { return column(name, history_.size() - 1); }
    double column(const std::string& name, std::size_t row) const;
    const double* field(const std::string& name, int component = 0) const;
    const std::vector<ContactLine>& contactLines() const
    {
        return simulation_.outputs().wetting->lines();
    }
    Point contactPoint(std::size_t line) const
    {
        return simulation_.outputs().wetting->positionOf(contactLines().at(line));
    }

    double meanCurvature() const;
    double radiusError(double exactRadius) const
    {
        return std::abs(1 / meanCurvature() / exactRadius - 1);
    }

    const std::optional<Assessment::Verdict>& verdict() const { return assessment_.verdict(); }
    /// Infinite if no known solution applies.
    double shapeError() const { return verdict() ? verdict()->shapeError : INFINITY; }
    /// Over the whole run.
    double largestDrift() const;
    /// How far a sweep ever took alpha outside [0, 1] in a whole cell, before it was clamped.
    double boundsError() const { return boundsError_; }
    /// The largest Ca in the share of the steps from `from` to `to`.
    double largestCa(double from, double to) const;

private:
    void record(const Simulation& run) override;

    std::ostringstream warnings_;
    Simulation simulation_;
    Assessment assessment_;
    std::vector<Measures> history_;
    double boundsError_ = 0;
};

} // namespace meniscus::validation
