#pragma once

#include "Checks.hpp"

#include <meniscus/geometry/shapes/ShapeNotes.hpp>
#include <meniscus/geometry/shapes3D/Shape3D.hpp>

#include <fmt/format.h>

#include <random>

namespace meniscus::testing
{

using Place = Vector<3>;

/// For a mesh from the origin to `side` along each axis.
inline std::shared_ptr<const Shape3D> shape3D(const std::string& text, double side = 1,
                                              int cells = 32)
{
    return Shape3D::read(Dictionary::parse(text), {side / cells, {}, {side, side, side}});
}

inline std::string refusalOf3D(const std::string& text)
{
    return errorOf([&] { shape3D(text); });
}

inline std::string warningsOf(const Shape3D& shape)
{
    return fmt::format("{}", fmt::join(ShapeNotes::of(shape).warnings, "\n"));
}

inline std::vector<Place> scattered(double low, double high, int count = 2000)
{
    std::mt19937 random(1);
    std::uniform_real_distribution<double> within(low, high);
    std::vector<Place> points(count);
    for (Place& x : points)
        x = {within(random), within(random), within(random)};
    return points;
}

inline Place gradientOf(const Shape3D& shape, const Place& x, double step)
{
    Place slope;
    for (int d = 0; d < 3; ++d)
        slope[d] =
            shape.distance(x + step * Place::axis(d)) - shape.distance(x - step * Place::axis(d));
    return slope / (2 * step);
}

/// No ball that it rules out has points on both sides, and it rules out a good part of them.
inline void checkMayEnter(const Shape3D& shape, double side, double radius)
{
    const std::vector<Place> centres = scattered(0, side);
    const std::vector<Place> directions = scattered(-1, 1, 30);
    std::size_t ruledOut = 0;
    int wrong = 0;
    for (const Place& centre : centres)
        if (!shape.mayEnter(centre, radius))
        {
            ++ruledOut;
            for (const Place& direction : directions)
                wrong += int((shape.distance(centre + radius * normalised(direction)) < 0) !=
                             (shape.distance(centre) < 0));
        }
    BOOST_TEST(wrong == 0);
    BOOST_TEST(ruledOut > centres.size() / 4);
}

} // namespace meniscus::testing
