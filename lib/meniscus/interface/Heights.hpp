#pragma once

#include <meniscus/interface/HeightColumns.hpp>

namespace meniscus
{

/// What heights say of the interface in a cell: unless given outright, their parabola's.
struct HeightFit
{
    Point normal;
    Bend bend;

    HeightFit(const Point& unitNormal, const Bend& itsBend) : normal(unitNormal), bend(itsBend) {}

    /// `before`, `here` and `after` are the heights in columns -1, 0 and 1.
    HeightFit(const Upward& upward, double before, double here, double after)
        : HeightFit(upward, upward.at(0, here), (after - before) / 2, before + after - 2 * here)
    {
    }

    HeightFit(const Upward& upward, const Point& position, double slope, double secondDerivative)
    {
        const double stretch = std::sqrt(1 + slope * slope);
        normal = upward.at(-slope, 1) / stretch;
        bend = {-secondDerivative / (stretch * stretch * stretch), position, normal};
    }
};

/// Height functions in the plane: columns side by side, and the parabola through them.
class Heights : public HeightColumns<2>
{
public:
    /// `walls` has an entry for each side of the domain and each solid.
    Heights(const VolumeFraction& alpha, std::vector<Wall> walls)
        : HeightColumns(alpha, std::move(walls))
    {
    }

    /// The column `offset` cells across from `cell`, searched from `start` cells up.
    std::optional<Column> column(Index cell, const Upward& upward, int offset, int start = 0) const
    {
        return HeightColumns::column(cell, upward, {offset}, start);
    }

    Index cellAt(Index cell, const Upward& upward, int offset, int row) const
    {
        return HeightColumns::cellAt(cell, upward, {offset}, row);
    }

    /// The heights of three columns side by side, if the interface passes near the middle one's
    /// start.
    using Triple = std::array<double, 3>;
    std::optional<Triple> triple(Index cell, const Upward& upward, int offset = 0,
                                 int start = 0) const;

    /// From the columns that suit `normal`, or else from the others.
    std::optional<HeightFit> fit(Index cell, const Point& normal) const;

private:
    std::optional<HeightFit> fitAlong(Index cell, const Upward& upward) const;
};

} // namespace meniscus
