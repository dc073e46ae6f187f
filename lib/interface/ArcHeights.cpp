#include <meniscus/interface/ArcHeights.hpp>

namespace meniscus
{

namespace
{

/// In axes across and up the columns, with the middle column at zero.
std::optional<Heights::Triple> meansOf(const Arc& arc)
{
    const double up = arc.normal[1];
    std::array<double, 4> edges{};
    double least = 1;
    for (int i = 0; i < 4; ++i)
    {
        const double x = i - 1.5 - arc.point[0];
        const double level = x * (arc.normal[0] + arc.curvature / 2 * x);
        const double discriminant = up * up - 2 * arc.curvature * level;
        least = std::min(least, discriminant);
        edges[i] = -2 * level / (up + std::sqrt(std::abs(discriminant)));
    }
    if (!(least > 0 && up > 0))
        return std::nullopt;
    Heights::Triple means{};
    for (int i = 0; i < 3; ++i)
        means[i] = arc.point[1] + (edges[i] + edges[i + 1]) / 2 + areaOverChord(arc.curvature, 1 + square(edges[i + 1] - edges[i]));
    return means;
}

/// The arc that touches the parabola of these mean heights, in the middle column.
Arc osculating(const Heights::Triple& heights)
{
    const double slope = (heights[2] - heights[0]) / 2;
    const double bending = heights[0] + heights[2] - 2 * heights[1];
    const double cosine = 1 / std::sqrt(1 + slope * slope);
    return {{0, heights[1] - bending / 24}, {-slope * cosine, cosine}, -bending * cosine * cosine * cosine};
}

} // namespace

std::optional<Heights::Triple> meanHeights(const Arc& arc, const Upward& upward, double middle)
{
    const auto local = [&](const Point& v) { return Point{dot(v, upward.across()), dot(v, upward.up())}; };
    return meansOf({local(arc.point) - Point{middle, 0}, local(arc.normal), arc.curvature});
}

std::optional<Arc> arcThrough(const Heights::Triple& heights, const Upward& upward, double middle)
{
    // Defect correction: the parabola's heights are moved until its circle has the true ones.
    Heights::Triple given = heights;
    double relaxation = 1;
    double lastDefect = std::numeric_limits<double>::infinity();
    for (int iteration = 0; iteration < 60; ++iteration)
    {
        const std::optional<Heights::Triple> means = meansOf(osculating(given));
        if (!means)
            return std::nullopt;
        double defect = 0;
        for (int i = 0; i < 3; ++i)
            defect += std::abs(heights[i] - (*means)[i]);
        // Near a vertical tangent the means change faster than the parabola's.
        if (defect > 0.7 * std::exchange(lastDefect, defect))
            relaxation = std::max(0.3, 0.7 * relaxation);
        for (int i = 0; i < 3; ++i)
            given[i] += relaxation * (heights[i] - (*means)[i]);
        if (defect < 1e-12)
        {
            const Arc arc = osculating(given);
            return Arc{upward.at(middle, arc.point[1]), upward.at(arc.normal[0], arc.normal[1]), arc.curvature};
        }
    }
    return std::nullopt;
}

double weightOfAxis(const Point& normal, int d)
{
    // The difference is the cosine of twice the angle from the axis.
    const double x = std::clamp(0.5 + (square(normal[d]) - square(normal[1 - d])) / 0.8, 0.0, 1.0);
    return x * x * (3 - 2 * x);
}

void ArcBlend::add(double weight, const Arc& arc, const Point& position)
{
    weight_ += weight;
    normal_ += weight * arc.normalAt(centre_);
    bend_.curvature += weight * arc.curvature;
    bend_.position += weight * position;
}

std::optional<HeightFit> ArcBlend::result() const
{
    if (!(weight_ > 0 && norm(normal_) > 0))
        return std::nullopt;
    return HeightFit(normalised(normal_), {bend_.curvature / weight_, bend_.position / weight_});
}

} // namespace meniscus
