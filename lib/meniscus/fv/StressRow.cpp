#include <meniscus/fv/StressRow.hpp>

namespace meniscus
{
namespace
{

constexpr Point centreOf(int neighbour)
{
    const int line = neighbour / 3 - 1;
    return {double(neighbour % 3 - 1), double(line)};
}

/// The cells round a row's own.
struct Block
{
    const Mesh<2>& mesh;
    const double* weights;
    Index cell;

    Index at(int neighbour) const
    {
        return cell + (neighbour % 3 - 1) + (neighbour / 3 - 1) * mesh.stride(1);
    }
    double weightOf(int neighbour) const
    {
        return mesh.fraction()[at(neighbour)] > 0 ? weights[at(neighbour)] : 0;
    }
    Point placeOf(int neighbour) const
    {
        return centreOf(neighbour) + mesh.walls().centroidOf(at(neighbour));
    }
};

/// The normal of the solids near `x`, times the root of the share of the velocity along it that
/// they stop.
Point stoppedAt(const Block& block, const std::array<int, 4>& members, const Point& x)
{
    const Walls& walls = block.mesh.walls();
    Point normal;
    double stopped = 0;
    for (const int member : members)
        if (const WallCell* cut = walls.at(block.at(member)); cut != nullptr && cut->touchesSolid)
            for (const WallSegment& segment : walls.segmentsOf(*cut))
                if (const double nearness = 1 - segment.distanceTo(x - centreOf(member));
                    segment.wall >= firstSolidWall && nearness > 0)
                {
                    normal += nearness * segment.length() * segment.normal;
                    stopped = std::max(stopped, nearness);
                }
    return normal == Point{} ? normal : std::sqrt(stopped) * normalised(normal);
}

/// Adds `factors` times (-v, u) at the corner `x` of the cell's outline to the row. `vertex` is the
/// grid's vertex whose cells give that velocity: the corner itself or, where a solid cuts a face
/// short, that face's open end. So a short edge has a small change along it.
///
/// The velocity is that of the rigid motion which fits those cells best, with their viscosities for
/// weights. So a gas that slides over a liquid puts no stress into it, and a drop that rolls has
/// none.
void addCorner(const Block& block, const Point& x, const Point& vertex, const Point& factors,
               StressRow& row)
{
    const int first = (vertex[0] > 0 ? 1 : 0) + (vertex[1] > 0 ? 3 : 0);
    const std::array members{first, first + 1, first + 3, first + 4};
    double total = 0;
    for (const int member : members)
        total += block.weightOf(member);
    const double perTotal = total > 0 ? 1 / total : 0;
    Point middle;
    for (const int member : members)
        middle += perTotal * block.weightOf(member) * block.placeOf(member);
    double spread = StressRow::leastSpread;
    for (const int member : members)
        spread += perTotal * block.weightOf(member) *
                  dot(block.placeOf(member) - middle, block.placeOf(member) - middle);

    const Point stopped = stoppedAt(block, members, x);
    const auto forceOf = [&](Point u)
    {
        u += -dot(u, stopped) * stopped;
        return Point{-factors[0] * u[1], factors[1] * u[0]};
    };
    const std::array ofShift{forceOf(Point::axis(0)), forceOf(Point::axis(1))};
    const Point ofTurn = forceOf(1 / spread * leftOf(x - middle));
    for (const int member : members)
    {
        const double weight = perTotal * block.weightOf(member);
        const Point arm = block.placeOf(member) - middle;
        row.forces[member][0] += weight * (ofShift[0] - arm[1] * ofTurn);
        row.forces[member][1] += weight * (ofShift[1] + arm[0] * ofTurn);
    }
}

bool isVertex(const Point& x)
{
    return std::abs(x[0]) == 0.5 && std::abs(x[1]) == 0.5;
}

/// The side that an edge of the cell's outline is the open part of, if it is one.
std::optional<int> sideAlong(const Mesh<2>& mesh, Index cell, const Segment& edge)
{
    for (int side = 0; side < 4; ++side)
        if (const int d = directionOf(side);
            edge.from[d] == 0.5 * outwardSign(side) && edge.to[d] == edge.from[d] &&
            mesh.open(d)[cell + (outwardSign(side) > 0 ? mesh.stride(d) : 0)] > 0)
            return side;
    return std::nullopt;
}

/// Goes round a cell's outline.
class Assembly
{
public:
    Assembly(const FaceField<2>& viscosity, const double* weights, const double* varies,
             StressRow& row)
        : viscosity_(viscosity), mesh_(viscosity.mesh()), weights_(weights), varies_(varies),
          row_(row), middle_(mesh_.weight(row.cell)), growth_(mesh_.isAxisymmetric() ? 2 : 0)
    {
    }

    void goRound()
    {
        const Index cell = row_.cell;
        double open = 0;
        for (const int d : {0, 1})
            open += mesh_.open(d)[cell] + mesh_.open(d)[cell + mesh_.stride(d)];
        ring_ = ringAt(mesh_.walls().centroidOf(cell));
        meanViscosity_ = weights_[cell] / open;

        const Polygon& outline = mesh_.walls().fluidOf(cell);
        std::array<Point, Polygon::capacity> along{};
        std::array<Point, Polygon::capacity> vertices{};
        for (int i = 0; i < outline.size(); ++i)
            if (const Segment edge = outline.edge(i);
                const auto side = sideAlong(mesh_, cell, edge))
            {
                along[i] = addEdge(edge, *side);
                vertices[i] = isVertex(edge.from) ? edge.from : edge.to;
                vertices[(i + 1) % outline.size()] = isVertex(edge.to) ? edge.to : edge.from;
            }
        for (int i = 0; i < outline.size(); ++i)
            addCornerBetween(along[(i + outline.size() - 1) % outline.size()], along[i],
                             outline.edge(i).from, vertices[i]);
    }

private:
    double ringAt(const Point& x) const { return middle_ + growth_ * x[0]; }

    /// Adds the stretching across an open edge. Returns what multiplies the change of (-v, u)
    /// along it.
    Point addEdge(const Segment& edge, int side)
    {
        const int d = directionOf(side);
        const int out = outwardSign(side);
        const Index cell = row_.cell;
        const Index other = cell + out * mesh_.stride(d);
        const double mu = viscosity_.at(d, out > 0 ? other : cell);
        // Walls have the cell's mean viscosity, which is taken off all round the outline.
        const double excess = varies_[cell] > 0 ? mu - meanViscosity_ : 0;
        const double bulk = varies_[cell] + varies_[other] > 0 ? mu : 0;

        const double length = std::abs((edge.to - edge.from)[1 - d]);
        const double diameter = ringAt(edge.middle());
        const double stretch = bulk * length * (d == 0 ? ring_ : diameter);
        double& own = row_.forces[4][d][d];
        double& beyond = row_.forces[4 + out * (d == 0 ? 1 : 3)][d][d];
        own -= stretch;
        beyond += stretch;
        // Round an axis, the divergence has the term u / r too.
        if (d == 0 && mesh_.isAxisymmetric())
        {
            const double hoop = out * stretch * (diameter > 0 ? 1 / diameter : 2);
            own += hoop - 2 * out * excess * length;
            beyond += diameter > 0 ? hoop : 0;
        }
        Point along{excess, excess};
        along[d] -= bulk;
        return along;
    }

    void addCornerBetween(const Point& before, const Point& after, const Point& x,
                          const Point& vertex)
    {
        const Point factors{ring_ * (before[0] - after[0]), ringAt(x) * (before[1] - after[1])};
        if (factors != Point{})
            addCorner(Block{mesh_, weights_, row_.cell}, x, vertex, factors, row_);
    }

    const FaceField<2>& viscosity_;
    const Mesh<2>& mesh_;
    const double* weights_;
    const double* varies_;
    StressRow& row_;
    /// Mesh::weight at the cell's centre, how it grows along x, and its value at the centroid.
    double middle_;
    double growth_;
    double ring_ = 1;
    double meanViscosity_ = 0;
};

} // namespace

StressRow::StressRow(const FaceField<2>& viscosity, const double* weights, const double* varies,
                     Index ownCell, Index packedNumber)
    : cell(ownCell), packed(packedNumber)
{
    Assembly(viscosity, weights, varies, *this).goRound();
}

} // namespace meniscus
