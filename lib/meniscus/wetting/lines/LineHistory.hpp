#pragma once

#include <meniscus/field/Archive.hpp>
#include <meniscus/wetting/ContactLine.hpp>

namespace meniscus
{

/// In cells, by the shortest way round periodic directions.
Point displacement(const Grid<2>& grid, const ContactLine& from, const ContactLine& to);

/// The contact lines of the step before, from which the present ones are found again.
class LineHistory
{
public:
    /// In cells. No line moves further in a step, even in a jump over a rough wall.
    static constexpr double longestMove = 4;

    explicit LineHistory(const Grid<2>& grid) : grid_(grid) {}

    void remember(const std::vector<ContactLine>& lines) { previous_ = lines; }
    /// The nearest that has its wet side the same way round, or null.
    const ContactLine* predecessorOf(const ContactLine& line, double reach = longestMove) const;
    /// From a line of the step before to the nearest other that has its back to it.
    double gapBehind(const ContactLine& line) const;
    void keep(Archive& archive);

private:
    const Grid<2>& grid_;
    std::vector<ContactLine> previous_;
};

} // namespace meniscus
