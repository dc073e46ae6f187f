#pragma once

#include <meniscus/interface/ArcHeights.hpp>
#include <meniscus/wetting/ContactColumns.hpp>

#include <boost/container/static_vector.hpp>

namespace meniscus
{

/// The circle that leaves the wall at the contact angle and holds the volumes of the first columns
/// along one axis. Points are relative to the centre of the contact line's cell.
///
/// The unknowns are the place on the wall and the curvature. The two equations are weighted sums of
/// the columns' errors in volume. The weights slide along with the contact point, so nothing jumps
/// when it passes into another column.
class ContactArc
{
public:
    ContactArc(const ContactSite& site, const ContactLine& line, int d);

    /// False if the interface is too far from any such circle. Nothing else may then be asked.
    bool exists() const { return next_.has_value(); }
    const Arc& arc() const { return arc_; }
    /// Along the WallCurve.
    double place() const { return place_; }

    /// Appends the cells whose heights the wall has a say in, if `centres` lacks them.
    template <class Centres>
    void addCells(Centres& centres) const
    {
        for (const Cell& cell : cells_)
            if (cell.column <= home_ + 2 &&
                std::ranges::find(centres, cell.centre) == centres.end())
                centres.push_back(cell.centre);
    }
    /// Whether the cell's column holds the contact point, or lies behind it.
    bool endsIn(const Point& centre) const { return reachOf(centre) <= 1; }
    /// Adds what these columns say of the interface in a cell.
    void addTo(ArcBlend& blend, double weight, const Point& centre) const;

private:
    /// A receding phase leaves traces, so the contact point may lie some columns beyond the first.
    static constexpr int mostColumns = 6;
    static constexpr std::size_t mostRows = 2 * Heights::reach + 3;

    struct Cell
    {
        Point centre;
        int column;
        const Polygon* fluid;
        double capacity;
        double volume;
        /// Of the circle within it.
        double length = 0;
        /// Beside a corner, the values above may be of the fluid before the wall's plane alone.
        /// This much first phase is then behind it.
        bool isPart = false;
        double behind = 0;
    };

    /// A column's volume less the circle's, and how the circle's grows with its place, with its
    /// curvature, and with a curvature that rises along it.
    using Row = std::array<double, 4>;

    void listCells();
    void cutAtCorner(const ContactSite::Beside& corner);
    void measure(const Point& dryward, double turn);
    bool solve(const ContactLine& line);
    void fitNextColumn();
    std::optional<Arc> tightTurnIn(int k) const;
    /// A cell's part, by length, of what its column holds beyond the circle.
    double allowanceIn(const Point& centre) const;
    /// How far the far side of a cell's column lies beyond the contact point.
    double reachOf(const Point& centre) const;

    const ContactSite& site_;
    ContactColumns columns_;
    boost::container::static_vector<Cell, mostRows*(mostColumns + 1)> cells_;
    boost::container::static_vector<Polygon, 24> parts_;
    /// From column -1 on.
    std::array<Row, mostColumns + 1> rows_{};
    Arc arc_;
    double place_ = 0;
    /// The point that the curvature belongs to.
    Point position_;
    /// The column that holds the contact point, and the circle of the one after it.
    int home_ = 0;
    std::optional<Arc> next_;
    /// The volume of the first that counts in the second.
    double passedOn_ = 0;
};

} // namespace meniscus
