#pragma once

#include "CaseRun.hpp"

#include <meniscus/core/Registry.hpp>

#include <fmt/core.h>

namespace meniscus::validation
{

/// A long check against reference values, which it reads from its section of validation/marks.
/// It prints a Markdown table as it goes.
class Study
{
public:
    static constexpr std::string_view family = "study";
    using Factory = void (*)(Study&);

    explicit Study(Dictionary marks) : marks_(std::move(marks)) {}

    double mark(std::string_view name) const { return marks_[Key{name}].number(); }
    std::vector<double> marks(std::string_view name) const;

    /// A cell of a table: the value, flagged and counted as a miss if it is past the mark.
    std::string atMost(double value, double mark);
    std::string atLeast(double value, double mark);
    static std::string figure(double value);

    static void header(const std::vector<std::string>& titles);
    static void row(const std::vector<std::string>& cells);

    int misses() const { return misses_; }

private:
    std::string judged(double value, bool passes, double mark);

    Dictionary marks_;
    int misses_ = 0;
};

/// The order of convergence that fits errors on grids that double, by least squares.
double observedOrder(const std::vector<double>& errors);

} // namespace meniscus::validation
