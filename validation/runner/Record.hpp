#pragma once

#include "CaseRun.hpp"

#include <map>

namespace meniscus::validation
{

using Numbers = std::vector<double>;

/// What a study keeps of a run: numbers and series of them, by name. What it lacks reads as not a
/// number, or as an empty series; a run that has failed lacks everything.
struct Record
{
    double operator[](const std::string& name) const;
    const Numbers& series(const std::string& name) const;

    void add(const std::string& name, double value) { values[name].push_back(value); }
    /// As the series NAME.x and NAME.y, with a gap before each segment that does not follow on.
    void addSegments(const std::string& name, const std::vector<Segment>& segments);
    void addInterface(const std::string& name, const Simulation& run);

    std::map<std::string, Numbers> values;

private:
    Numbers none_;
};

/// What to take from a run, beyond what every run gives: see Record.cpp.
struct Gauge
{
    /// Tells the records of one case apart.
    std::string name{};
    /// At the start and after every step. Its series are thinned once `finish` has seen them.
    std::function<void(const Simulation&, Record&)> sample{};
    std::function<void(const CaseRun&, Record&)> finish{};
    /// Ends the run before its time.
    std::function<bool(const Record&)> isDone{};
};

Record measureRun(const std::string& caseName, const Overrides& overrides, const Gauge& gauge);

/// Not a number if `values` is empty, or holds one.
double meanOf(const Numbers& values);
double largestOf(const Numbers& values);
/// One that is not a number counts as above.
double shareAbove(const Numbers& values, double limit);
double medianOf(Numbers values);
/// The root mean square of the departure from the mean.
double fluctuationOf(const Numbers& values);

} // namespace meniscus::validation
