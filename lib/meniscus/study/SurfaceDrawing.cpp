#include <meniscus/study/Drawing.hpp>
#include <meniscus/study/Golomb.hpp>
#include <meniscus/study/SurfaceDrawing.hpp>

#include <boost/container/static_vector.hpp>
#include <boost/functional/hash.hpp>

#include <unordered_map>

namespace meniscus
{

namespace
{

/// In cells: what rounding takes away in any case.
constexpr double unseen = 1.0 / Drawing::perCell;

/// Polygons that share their corners. Lengths are in cells, from the grid's origin.
struct Net
{
    using Loop = boost::container::static_vector<int, Facet3D::mostCorners>;

    std::vector<Point3D> corners;
    std::vector<Loop> polygons;
};

Net netOf(const Grid<3>& grid, const std::vector<Facet3D>& facets)
{
    Net net;
    for (const Facet3D& facet : facets)
    {
        Net::Loop& polygon = net.polygons.emplace_back();
        for (const Point3D& corner : facet.polygon())
        {
            polygon.push_back(int(net.corners.size()));
            net.corners.push_back((corner - grid.origin) / grid.spacing);
        }
    }
    return net;
}

/// Corners whose `binOf` is the same along every direction become one, at their mean. Polygons
/// that this leaves without area are gone.
template <class Bin>
Net merged(const Net& net, const Bin& binOf)
{
    std::unordered_map<Coordinates<3>, int, boost::hash<Coordinates<3>>> places;
    Net fewer;
    std::vector<int> counts;
    std::vector<int> newPlaces;
    newPlaces.reserve(net.corners.size());
    for (const Point3D& x : net.corners)
    {
        const Coordinates<3> bin{binOf(0, x[0]), binOf(1, x[1]), binOf(2, x[2])};
        const int place = places.try_emplace(bin, int(places.size())).first->second;
        fewer.corners.resize(places.size());
        counts.resize(places.size());
        fewer.corners[place] += (x - fewer.corners[place]) / ++counts[place];
        newPlaces.push_back(place);
    }
    for (const Net::Loop& old : net.polygons)
    {
        Net::Loop polygon;
        for (const int corner : old)
            if (std::ranges::count(polygon, newPlaces[corner]) == 0)
                polygon.push_back(newPlaces[corner]);
        if (polygon.size() >= 3)
            fewer.polygons.push_back(polygon);
    }
    return fewer;
}

/// Makes one of the corners on each edge or face of a cell. Those within `reach` of a node, edge or
/// face count as on it.
Net welded(const Net& net, double reach)
{
    return merged(net,
                  [reach](int /*d*/, double x)
                  {
                      return std::abs(x - std::round(x)) < reach ? 2 * int(std::lround(x))
                                                                 : 2 * int(std::floor(x)) + 1;
                  });
}

/// Corners on a side keep to themselves, or the surface would draw back from it.
Net coarsened(const Net& net, const Grid<3>& grid, double block)
{
    return merged(
        net,
        [&](int d, double x) {
            return x < unseen ? -1 : x > grid.cells[d] - unseen ? -2 : int(std::lround(x / block));
        });
}

std::vector<int> wordsOf(const Net& net)
{
    GolombWriter writer;
    writer.put(unsigned(net.polygons.size()));
    std::vector<int> turns(net.corners.size(), -1);
    int count = 0;
    Coordinates<3> last{};
    for (const Net::Loop& polygon : net.polygons)
    {
        writer.put(unsigned(polygon.size() - 3));
        for (const int corner : polygon)
        {
            if (turns[corner] >= 0)
            {
                writer.put(count - turns[corner]);
                continue;
            }
            turns[corner] = count++;
            writer.put(0);
            for (int d = 0; d < 3; ++d)
            {
                const int step =
                    int(std::lround(net.corners[corner][d] * Drawing::perCell)) - last[d];
                writer.put(2 * std::abs(step) - int(step < 0));
                last[d] += step;
            }
        }
    }
    return writer.finished();
}

} // namespace

SurfaceDrawing SurfaceDrawing::of(const Grid<3>& grid, const std::vector<Facet3D>& facets,
                                  std::size_t mostPolygons)
{
    // Each try leaves about two thirds of the last one's polygons.
    constexpr double growth = 1.25;
    // In cells. Neighbouring facets cut their common edge at slightly different points, and this
    // near to a node they may even cut different edges. Both would leave cracks.
    constexpr double atNode = 0.15;
    if (facets.empty())
        return {};
    const Net fine = welded(welded(netOf(grid, facets), unseen), atNode);
    Net net = fine;
    double block = std::sqrt(double(fine.polygons.size()) / double(mostPolygons));
    while (net.polygons.size() > mostPolygons)
        net = coarsened(fine, grid, block *= growth);
    return {wordsOf(net)};
}

} // namespace meniscus
