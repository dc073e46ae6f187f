#include <meniscus/flow/input/ShapeSurvey.hpp>

namespace meniscus
{
namespace
{

/// In cells: far above rounding, and below a drop of microns in a mesh of metres.
constexpr double hair = 1e-6;

class RimFinder
{
public:
    RimFinder(const Shape& shape, const Grid<2>& grid) : shape_(shape), grid_(grid) {}

    /// Halves the block of cells for as long as the boundary may be in it.
    void search(const Coordinates<2>& first, const Coordinates<2>& end)
    {
        const Rectangle box{grid_.lowerCorner(first), grid_.lowerCorner(end)};
        if (!shape_.mayEnter(box))
            return;
        const int d = end[0] - first[0] > end[1] - first[1] ? 0 : 1;
        if (end[d] - first[d] == 1)
            return searchCell(box);
        Coordinates<2> lowerEnd = end;
        Coordinates<2> upperFirst = first;
        lowerEnd[d] = upperFirst[d] = (first[d] + end[d]) / 2;
        search(first, lowerEnd);
        search(upperFirst, end);
    }

    std::vector<RimPoint> points;

private:
    void searchCell(const Rectangle& cell)
    {
        const std::size_t earlier = points.size();
        for (const int d : {0, 1})
            for (const double offset : {0.25, 0.75})
            {
                const Point start = cell.min + offset * grid_.spacing * Point::axis(1 - d);
                const Segment line{start, start + grid_.spacing * Point::axis(d)};
                std::vector<double> shares;
                shape_.addCrossings(line, shares);
                for (const double share : shares)
                    if (share >= -hair && share <= 1 + hair)
                        addIfOnRim(line.at(share), shape_.normal(line.at(share)));
            }

        // A small shape may slip between the lines.
        std::vector<Point> landmarks;
        if (points.size() == earlier)
            shape_.addLandmarks(cell, landmarks);
        for (const Point& x : landmarks)
            if (cell.holds(x))
                addIfOnRim(x, shape_.normal(x));

        std::vector<Corner> corners;
        shape_.addCorners(cell, corners);
        for (const Corner& corner : corners)
            addIfOnRim(corner.point, normalised(corner.normals[0] + corner.normals[1]));
    }

    void addIfOnRim(const Point& x, const Point& normal)
    {
        const Point step = hair * grid_.spacing * normal;
        const Rectangle extent = grid_.canvas().extent;
        if (extent.holds(x - step) && extent.holds(x + step) && shape_.contains(x - step) &&
            !shape_.contains(x + step))
            points.push_back({x, normal, x - step, x + step});
    }

    const Shape& shape_;
    const Grid<2>& grid_;
};

} // namespace

std::vector<RimPoint> rimOf(const Shape& shape, const Mesh<2>& mesh)
{
    RimFinder finder(shape, mesh.grid());
    for (const Patch<2>& patch : mesh.layout().ownBlocks())
        finder.search(patch.first,
                      {patch.first[0] + patch.size[0], patch.first[1] + patch.size[1]});
    return std::move(finder.points);
}

ShapeSurvey::ShapeSurvey(const Domain& domain, ShapeStack stack)
    : domain_(domain), grid_(domain.mesh().grid()), extent_(grid_.canvas().extent),
      tiles_(std::move(stack), grid_)
{
}

Point ShapeSurvey::folded(Point x) const
{
    for (const int d : {0, 1})
    {
        const double low = extent_.min[d];
        const double high = extent_.max[d];
        if (grid_.periodic[d])
            x[d] -= (high - low) * std::floor((x[d] - low) / (high - low));
        else if (x[d] < low && domain_.side(sideOf(d, false)).isMirror)
            x[d] = 2 * low - x[d];
        else if (x[d] > high && domain_.side(sideOf(d, true)).isMirror)
            x[d] = 2 * high - x[d];
    }
    return x;
}

std::optional<int> ShapeSurvey::sideBefore(const Point& x) const
{
    const Point image = folded(x);
    for (const int d : {0, 1})
        if (!grid_.periodic[d] && (image[d] < extent_.min[d] || image[d] > extent_.max[d]))
            return sideOf(d, image[d] > extent_.max[d]);
    return std::nullopt;
}

Coordinates<2> ShapeSurvey::cellAt(const Point& x) const
{
    const Point at = (folded(x) - grid_.origin) / grid_.spacing;
    return {std::clamp(int(at[0]), 0, grid_.cells[0] - 1),
            std::clamp(int(at[1]), 0, grid_.cells[1] - 1)};
}

int ShapeSurvey::layerAt(const Point& x)
{
    return sideBefore(x) ? -1 : tiles_.around(cellAt(x)).topAt(folded(x));
}

double ShapeSurvey::reach(const Segment& path, const std::function<bool(const Point&)>& holds) const
{
    constexpr double stridesPerCell = 4;
    // Enough to bring a stride well under a hair.
    constexpr int halvings = 24;
    const double strides = std::ceil(stridesPerCell * path.length() / grid_.spacing);
    for (int k = 1; k <= strides; ++k)
        if (double bad = k / strides; !holds(path.at(bad)))
        {
            double good = (k - 1) / strides;
            for (int i = 0; i < halvings; ++i)
                (holds(path.at((good + bad) / 2)) ? good : bad) = (good + bad) / 2;
            return bad;
        }
    return 1;
}

} // namespace meniscus
