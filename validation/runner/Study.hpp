#pragma once

#include "KnownMisses.hpp"
#include "Plot.hpp"
#include "Records.hpp"

#include <meniscus/core/Registry.hpp>
#include <meniscus/study/Findings.hpp>

#include <fmt/core.h>

namespace meniscus::validation
{

/// A long check against the reference values in its section of validation/marks, and its part of
/// the validation page.
///
/// Its function is called until it asks for no new run. The first time all records are empty: that
/// only finds which runs it needs, so that those of all studies can share the cores.
class Study
{
public:
    static constexpr std::string_view family = "study";
    using Factory = void (*)(Study&);
    using Cells = std::vector<std::string>;

    /// Plots go to `pageFolder`, if there is one. The quick form prefers the section's `quick`.
    Study(Dictionary marks, bool isQuick, Records& records,
          std::optional<std::filesystem::path> pageFolder)
        : marks_(std::move(marks)), isQuick_(isQuick), records_(records),
          pageFolder_(std::move(pageFolder))
    {
    }

    double mark(std::string_view name) const { return valueOf(name).number(); }
    /// `none` in the list is not a number.
    Numbers marks(std::string_view name) const;
    Cells words(std::string_view name) const;

    const Record& run(const std::string& caseName, const Overrides& overrides = {},
                      const Gauge& gauge = {})
    {
        return records_.request(caseName, overrides, gauge);
    }

    /// A cell of a table: the value, flagged and counted as a miss if it is past the mark.
    std::string atMost(double value, double mark) { return judged(value, value <= mark, mark); }
    std::string atLeast(double value, double mark) { return judged(value, value >= mark, mark); }

    /// Starts a table.
    void header(const Cells& titles);
    void row(const Cells& cells);
    void plot(const std::string& name, const std::vector<Panel>& panels, int columns);

    /// In Markdown.
    const std::string& text() const { return text_; }
    std::vector<Miss> misses() const;

private:
    Value valueOf(std::string_view name) const;
    std::string judged(double value, bool passes, double mark);

    Dictionary marks_;
    bool isQuick_;
    Records& records_;
    std::optional<std::filesystem::path> pageFolder_;
    std::string text_;
    int tables_ = 0;
    std::vector<Miss> misses_;
    /// Those that no row has shown yet, each with the text of its cell for a place.
    std::vector<Miss> unplaced_;
};

std::string figure(double value);
std::string degrees(double angle);
/// `first`, and then each of `values` as a figure with `suffix`.
Study::Cells titled(Study::Cells first, const Numbers& values, const std::string& suffix = "");

/// "KEY=VALUE"
template <class T>
std::string set(std::string_view key, const T& value)
{
    return fmt::format("{}={}", key, value);
}

inline std::string set(std::string_view key, const Point& value)
{
    return fmt::format("{}=({} {})", key, value[0], value[1]);
}

/// The order of convergence that fits errors on grids of these counts of cells.
inline double orderOver(const Numbers& cells, const Numbers& errors)
{
    return -observedOrder(cells, errors);
}

} // namespace meniscus::validation
