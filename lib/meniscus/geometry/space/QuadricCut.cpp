// In axes along the surface, its level is psi = z + q(x, y) - shift. The field (0, 0, psi) has a
// divergence of 1 and vanishes on the surface, so the volume inside is the integral of psi over the
// faces' parts that lie inside, as seen along z. Each such part is a polygon, and thin segments
// between its chords and a conic.

#include <meniscus/geometry/space/Quadric.hpp>

#include <boost/container/small_vector.hpp>

#include <algorithm>
#include <limits>
#include <tuple>

namespace meniscus
{
namespace
{

/// A face is divided until the level's gradient varies over it by less than this share. Its conic
/// is then a flat arc over each chord.
constexpr double largestVariation = 0.5;
/// Each division leaves a sixteenth of the error, which the last one takes below rounding in alpha.
constexpr int mostDivisions = 4;
/// Of the level over a face, in its own units of length. Less bulge than this is rounding.
constexpr double leastBulge = 1e-10;

struct Corner
{
    Point3D x;
    /// Without the shift.
    double level;
};

template <class T>
using FewOf = boost::container::small_vector<T, 16>;

/// Integrals over the faces' parts inside, as seen along z.
struct Integrals
{
    double level = 0;
    double area = 0;
    double x = 0;
    double y = 0;
};

class Paraboloid
{
public:
    Paraboloid(const Polyhedron& cell, const Quadric& surface) : cell_(cell), surface_(surface)
    {
        std::tie(first_, second_) = tangentsOf(surface.normal);
        xx_ = dot(first_, surface.bend * first_) / 2;
        xy_ = dot(first_, surface.bend * second_) / 2;
        yy_ = dot(second_, surface.bend * second_) / 2;
        const double spread = std::sqrt(square((xx_ - yy_) / 2) + square(xy_));
        sag_ = std::max(0.0, (xx_ + yy_) / 2 + spread);
        arch_ = std::max(0.0, spread - (xx_ + yy_) / 2);
        for (const Point3D& corner : cell.corners())
            corners_.push_back(cornerAt(local(corner - surface.point)));
    }

    QuadricCut cutAt(double shift)
    {
        shift_ = shift;
        sums_ = {};
        for (const Polyhedron::Face& face : cell_.faces())
            addFace({corners_.data() + face.first, std::size_t(face.count)}, face.normal, 0);
        const double area = std::max(0.0, -sums_.area);
        const Point3D middle =
            area > leastBulge ? Point3D{-sums_.x / area, -sums_.y / area, 0} : nearestCorner();
        return {sums_.level, area,
                surface_.point + middle[0] * first_ + middle[1] * second_ +
                    (shift - rise(middle)) * surface_.normal,
                shift};
    }

    /// The shifts at which the polyhedron is certainly all outside, and all inside.
    std::pair<double, double> range() const
    {
        const auto [low, high] = std::ranges::minmax(corners_, {}, &Corner::level);
        const double reach = squaredReach({corners_.data(), corners_.size()}).second;
        return {low.level - sag_ * reach, high.level + arch_ * reach};
    }

private:
    Point3D local(const Point3D& v) const
    {
        return {dot(v, first_), dot(v, second_), dot(v, surface_.normal)};
    }

    /// q as a bilinear form.
    double rise(const Point3D& a, const Point3D& b) const
    {
        return a[0] * (xx_ * b[0] + xy_ * b[1]) + a[1] * (xy_ * b[0] + yy_ * b[1]);
    }
    double rise(const Point3D& x) const { return rise(x, x); }
    Corner cornerAt(const Point3D& x) const { return {x, x[2] + rise(x)}; }
    Point3D gradientAt(const Point3D& x) const
    {
        return {2 * (xx_ * x[0] + xy_ * x[1]), 2 * (xy_ * x[0] + yy_ * x[1]), 1};
    }

    Point3D nearestCorner() const
    {
        return std::ranges::min(corners_, {},
                                [this](const Corner& at) { return std::abs(at.level - shift_); })
            .x;
    }

    /// The mean of some corners, and how far they lie from it as seen along z.
    static std::pair<Point3D, double> squaredReach(std::span<const Corner> corners)
    {
        Point3D middle;
        for (const Corner& corner : corners)
            middle += corner.x;
        middle = 1 / double(corners.size()) * middle;
        double reach = 0;
        for (const Corner& corner : corners)
            reach =
                std::max(reach, square(corner.x[0] - middle[0]) + square(corner.x[1] - middle[1]));
        return {middle, reach};
    }

    void addFace(std::span<const Corner> face, const Point3D& outward, int divisions)
    {
        double low = std::numeric_limits<double>::infinity();
        double high = -low;
        for (const Corner& corner : face)
        {
            low = std::min(low, corner.level - shift_);
            high = std::max(high, corner.level - shift_);
        }
        const auto [middle, reach] = squaredReach(face);
        if (low >= sag_ * reach)
            return;
        if (high <= -arch_ * reach)
            return addPolygon(face);

        const Point3D normal = local(outward);
        const Point3D gradient = gradientAt(middle);
        const double squaredSlope = dot(gradient, gradient) - square(dot(gradient, normal));
        const double bulge = std::max(sag_, arch_);
        if (divisions == mostDivisions || bulge * reach < leastBulge ||
            4 * square(bulge) * reach < square(largestVariation) * squaredSlope)
            return addPartInside(face, normal);

        Corner before = cornerAt(0.5 * (face.back().x + face[0].x));
        for (std::size_t k = 0; k < face.size(); ++k)
        {
            const Corner after = cornerAt(0.5 * (face[k].x + face[(k + 1) % face.size()].x));
            addFace(std::array{cornerAt(middle), before, face[k], after}, outward, divisions + 1);
            before = after;
        }
    }

    /// Calls `visit(share of the way)` wherever an edge crosses the surface, in order.
    template <class Visit>
    void forEachCrossing(const Corner& from, const Corner& to, const Visit& visit) const
    {
        const double a = rise(to.x - from.x);
        const double c = from.level - shift_;
        const double b = to.level - from.level - a;
        const bool startsInside = c < 0;
        if (startsInside != (to.level < shift_))
        {
            const double root = std::sqrt(std::max(0.0, b * b - 4 * a * c));
            const double slope = startsInside ? root : -root;
            return visit(std::clamp(b * slope > 0 ? -2 * c / (b + slope)
                                    : a != 0      ? (slope - b) / (2 * a)
                                                  : 0.5,
                                    0.0, 1.0));
        }
        if (startsInside == (a < 0) && a * b < 0 && std::abs(b) < 2 * std::abs(a) &&
            b * b > 4 * a * c)
        {
            const double half = std::sqrt(b * b - 4 * a * c) / (2 * std::abs(a));
            visit(-b / (2 * a) - half);
            visit(-b / (2 * a) + half);
        }
    }

    /// Whichever crossings a chord joins, the segments add up to the same, since all lie on one
    /// arc.
    void addPartInside(std::span<const Corner> face, const Point3D& normal)
    {
        FewOf<Corner> part;
        FewOf<std::size_t> exits;
        const Corner* from = &face.back();
        for (const Corner& to : face)
        {
            bool isInside = from->level < shift_;
            forEachCrossing(*from, to,
                            [&](double share)
                            {
                                if (std::exchange(isInside, !isInside))
                                    exits.push_back(part.size());
                                part.push_back({from->x + share * (to.x - from->x), shift_});
                            });
            if (isInside)
                part.push_back(to);
            from = &to;
        }
        addPolygon({part.data(), part.size()});
        for (const std::size_t exit : exits)
            addSegment(part[exit].x, part[exit + 1 < part.size() ? exit + 1 : 0].x, normal);
    }

    void addPolygon(std::span<const Corner> polygon)
    {
        for (std::size_t k = 2; k < polygon.size(); ++k)
        {
            const Corner& a = polygon[0];
            const Point3D u = polygon[k - 1].x - a.x;
            const Point3D v = polygon[k].x - a.x;
            const double area = (u[0] * v[1] - u[1] * v[0]) / 2;
            const double mean = (a.level + polygon[k - 1].level + polygon[k].level) * (1.0 / 3);
            sums_.level += area * (mean - shift_ - (rise(u, u - v) + rise(v)) * (1.0 / 6));
            sums_.area += area;
            sums_.x += area * (a.x[0] + (u[0] + v[0]) * (1.0 / 3));
            sums_.y += area * (a.x[1] + (u[1] + v[1]) * (1.0 / 3));
        }
    }

    /// Across the chord the integral is exact. Along it, it is Gauss and Jacobi's rule of two
    /// points for the weight (1 - s^2)^2.
    void addSegment(const Point3D& from, const Point3D& to, const Point3D& normal)
    {
        constexpr double node = 0.3779644730092272;
        constexpr double levelWeight = 98.0 / 135;
        constexpr double areaWeight = 7.0 / 9;
        const Point3D half = 0.5 * (to - from);
        const double depth = 6.0 / 7 * rise(half);
        if (depth == 0)
            return;
        const Point3D middle = from + half;
        const Point3D out = cross(half, normal);
        const double bend = rise(out);
        const double scale = dot(half, half) * normal[2];
        for (const double s : {-node, node})
        {
            const Point3D start = middle + s * half;
            const double slope = dot(gradientAt(start), out);
            const double root = std::sqrt(std::max(0.0, square(slope) + 4 * bend * depth));
            const double width =
                std::clamp(2 * depth / (slope + std::copysign(root, slope)), -1.0, 1.0);
            sums_.level +=
                scale * levelWeight * width * (width * (slope / 2 + bend * width / 3) - depth);
            const double area = scale * areaWeight * width;
            sums_.area += area;
            sums_.x += area * (start[0] + width / 2 * out[0]);
            sums_.y += area * (start[1] + width / 2 * out[1]);
        }
    }

    const Polyhedron& cell_;
    const Quadric& surface_;
    Point3D first_;
    Point3D second_;
    /// The coefficients of q, and the sizes of its eigenvalues above and below zero.
    double xx_;
    double xy_;
    double yy_;
    double sag_;
    double arch_;
    boost::container::small_vector<Corner, 96> corners_;
    double shift_ = 0;
    Integrals sums_;
};

} // namespace

QuadricCut cut(const Polyhedron& cell, const Quadric& surface)
{
    return cell.faces().empty() ? QuadricCut{} : Paraboloid(cell, surface).cutAt(0);
}

QuadricCut cutHolding(const Polyhedron& cell, const Quadric& surface, double volume,
                      double lastStep)
{
    // Enough for halving alone to place a surface within a billionth of a cell.
    constexpr int mostSteps = 32;
    Paraboloid paraboloid(cell, surface);
    QuadricCut found = paraboloid.cutAt(0);
    std::pair<double, double> bracket;
    for (int step = 0; step < mostSteps; ++step)
    {
        const double change = (volume - found.volume) / found.area;
        if (std::abs(change) < lastStep)
            return {volume, found.area, found.middle + change * surface.normal,
                    found.shift + change};
        auto& [low, high] = bracket;
        if (step == 0)
            bracket = paraboloid.range();
        if (found.volume < volume)
            low = std::max(low, found.shift);
        else
            high = std::min(high, found.shift);
        const double next = found.shift + change;
        found = paraboloid.cutAt(next > low && next < high ? next : (low + high) / 2);
        if (high - low < square(lastStep))
            break;
    }
    return found;
}

} // namespace meniscus
