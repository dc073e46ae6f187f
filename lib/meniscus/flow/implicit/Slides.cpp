#include <meniscus/flow/implicit/Slides.hpp>

#include <Eigen/Cholesky>

namespace meniscus
{
namespace
{

/// In radians, and radians a cell: rounding in a plane wall.
constexpr double leastTurn = 1e-6;
/// Of the tension. A larger miss is no ripple: the chain is not resolved, or not whole.
constexpr double largestMiss = 0.05;

/// What a chain's ends allow it, and do to it.
struct Ends
{
    void confine(const Point& wallNormal)
    {
        isHeld = isHeld || (normal && std::abs(cross(*normal, wallNormal)) > leastTurn);
        normal = wallNormal;
    }

    std::optional<Point> normal;
    bool isHeld = false;
    Point youngsForce;
};

std::vector<Ends> endsOf(const Menisci& menisci, const Wetting& wetting, const Mesh<2>& mesh)
{
    std::vector<Ends> ends(menisci.chains().size());
    const auto endsAt = [&](int element) -> Ends&
    { return ends[menisci.elements()[element].chain]; };
    for (const ContactLine& line : wetting.lines())
        if (const auto end = menisci.endAt(line))
        {
            Ends& own = endsAt(end->first);
            own.confine(line.wallNormal);
            own.isHeld = own.isHeld || line.isAtCorner || std::abs(line.wallCurvature) > leastTurn;
            const double ring =
                mesh.isAxisymmetric() ? 2 * (line.cell[0] + 0.5 + line.point[0]) : 1;
            own.youngsForce += ring * std::cos(line.angle) * line.dryward;
        }
    for (const Menisci::Piece& piece : menisci.pieces())
        if (const std::optional<int> element = menisci.elementAt(piece.cell))
        {
            if (mesh.isAxisymmetric())
                endsAt(*element).confine(Point::axis(0));
            for (int side = 0; side < Cube<2>::sides; ++side)
                if (piece.faces[side].isOnSide && piece.faces[side].open > 0)
                    endsAt(*element).confine(Point::axis(directionOf(side)));
        }
    return ends;
}

std::optional<Slide> slideOf(const Menisci& menisci, int chain, const Ends& ends)
{
    // In cells: of the area that a chain sweeps as it goes.
    constexpr double leastSweep = 1;
    const std::vector<int>& members = menisci.chains()[chain];
    const std::vector ways = ends.normal ? std::vector{leftOf(*ends.normal)}
                                         : std::vector{Point::axis(0), Point::axis(1)};
    Eigen::MatrixXd modes(members.size(), ways.size());
    Eigen::VectorXd areas(members.size());
    Eigen::VectorXd curvatures(members.size());
    double ring = 0;
    for (int k = 0; k < std::ssize(members); ++k)
    {
        const Menisci::Element& element = menisci.elements()[members[k]];
        areas[k] = element.area;
        curvatures[k] = element.curvatures[0] + element.curvatures[1];
        ring = std::max(ring, element.ring);
        for (int way = 0; way < std::ssize(ways); ++way)
            modes(k, way) = dot(element.sweep, ways[way]) / element.area;
    }
    const Eigen::MatrixXd gains = modes.transpose() * areas.asDiagonal();
    Eigen::VectorXd misses = gains * curvatures;
    for (int way = 0; way < std::ssize(ways); ++way)
        misses[way] += dot(ends.youngsForce, ways[way]);
    const Eigen::LDLT<Eigen::MatrixXd> sweeps(gains * modes);
    if (misses.norm() > largestMiss * ring || sweeps.vectorD().minCoeff() < leastSweep * ring)
        return std::nullopt;

    const Eigen::VectorXd excess = modes * sweeps.solve(misses);
    Slide slide{chain, {}, {excess.begin(), excess.end()}};
    for (const auto& mode : modes.colwise())
        slide.modes.emplace_back(mode.begin(), mode.end());
    return slide;
}

} // namespace

std::vector<Slide> findSlides(const Menisci& menisci, const Wetting& wetting, const Mesh<2>& mesh)
{
    const std::vector<Ends> ends = endsOf(menisci, wetting, mesh);
    std::vector<Slide> slides;
    for (int chain = 0; chain < std::ssize(ends); ++chain)
        if (auto slide = ends[chain].isHeld ? std::nullopt : slideOf(menisci, chain, ends[chain]))
            slides.push_back(std::move(*slide));
    return slides;
}

} // namespace meniscus
