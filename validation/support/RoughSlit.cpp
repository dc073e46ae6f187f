#include "RoughSlit.hpp"
#include "Dice.hpp"
#include "GeneratedFiles.hpp"
#include "InterfaceShape.hpp"

#include <meniscus/io/Snapshot.hpp>

#include <fmt/core.h>

namespace meniscus::validation
{
namespace
{

constexpr Coordinates<2> cells{50, 20};
constexpr int pixelsInCell = 4;
constexpr std::array<double, 2> meanHeights{4, 16};

} // namespace

RoughSlit::RoughSlit(std::uint64_t seed) : hasAir_(seed % 2 == 1)
{
    Dice dice(seed);
    for (auto& wall : walls_)
        for (Sine& sine : wall)
        {
            sine.wavenumber = 2 * std::numbers::pi / dice.logBetween(3.5, 32);
            sine.amplitude = dice.between(0.25, 0.8);
            sine.phase = dice.between(0, 360 * degree);
        }
    angle_ = dice.chance(1.0 / 3) ? dice.among<double>({25, 155}) : dice.between(25, 155);
    for (auto& wall : walls_)
        for (Sine& sine : wall)
            sine.direction = dice.between(-90 * degree, 90 * degree);
}

double RoughSlit::heightOf(int wall, double x) const
{
    double height = meanHeights[wall];
    for (const auto& [wavenumber, amplitude, phase, direction] : walls_[wall])
        height += amplitude * std::sin(wavenumber * x + phase);
    return height;
}

double RoughSlit::slopeOf(int wall, double x) const
{
    double slope = 0;
    for (const auto& [wavenumber, amplitude, phase, direction] : walls_[wall])
        slope += amplitude * wavenumber * std::cos(wavenumber * x + phase);
    return slope;
}

Overrides RoughSlit::overrides() const
{
    const std::string file =
        drawPicture({pixelsInCell * cells[0], pixelsInCell * cells[1]},
                    [this](const Point& pixel)
                    {
                        const Point x = pixel / pixelsInCell;
                        return x[1] < heightOf(0, x[0]) || x[1] > heightOf(1, x[0]);
                    });
    return withFluids(
        {fmt::format(R"(solids.rock={{shape image; file "{}"; contactAngle {};}})", file, angle_)});
}

Overrides RoughSlit::overridesInSpace() const
{
    constexpr double spacing = 4e-6;
    constexpr int length = 24;
    constexpr int depth = 12;
    Overrides overrides{fmt::format("theta={}", angle_),
                        fmt::format("mesh={{size ({} {} {}); cells ({} {} {});}}", length * spacing,
                                    cells[1] * spacing, depth * spacing, length, cells[1], depth),
                        fmt::format("initial.oil.point=({} 0 0)", (length - 1) * spacing / 2)};
    for (const int wall : {0, 1})
    {
        std::string height = fmt::format("{}", meanHeights[wall]);
        for (const auto& [wavenumber, amplitude, phase, direction] : walls_[wall])
        {
            // A whole number of waves fits between the periodic sides.
            const double least = 2 * std::numbers::pi / depth;
            const double across = least * std::trunc(wavenumber * std::sin(direction) / least);
            height += fmt::format(" + {}*sin({}*x + ({})*z + {})", amplitude,
                                  std::sqrt(square(wavenumber) - square(across)) / spacing,
                                  across / spacing, phase);
        }
        overrides.push_back(fmt::format(R"set(solids.{}.levelSet="{}(y - {}*({}))")set",
                                        wall == 0 ? "below" : "above", wall == 0 ? "" : "-",
                                        spacing, height));
    }
    return withFluids(overrides);
}

Overrides RoughSlit::withFluids(Overrides overrides) const
{
    if (hasAir_)
        overrides.insert(overrides.end(), {"oil={rho 1.2; mu 1.8e-5;}", "sigma=0.072"});
    return overrides;
}

std::array<double, 2> RoughSlit::angleErrors(const Simulation& run) const
{
    // Pockets that are left on the walls are no part of the meniscus.
    std::vector<Segment> segments;
    for (const Piece& piece : gatherInterface(run.outputs()))
    {
        const double spacing = run.outputs().mesh->spacing();
        const Segment segment{piece.segment.from / spacing, piece.segment.to / spacing};
        if (const Point x = segment.middle();
            !piece.isSpeck && x[1] > heightOf(0, x[0]) + 1 && x[1] < heightOf(1, x[0]) - 1)
            segments.push_back(segment);
    }
    std::array errors{double(NAN), double(NAN)};
    if (segments.size() < 3)
        return errors;
    const Arc circle = circleThrough(segments);
    for (const int wall : {0, 1})
    {
        // From the middle of the meniscus along the circle, until it is within the wall.
        const double inward = wall == 0 ? 1 : -1;
        const Point way = (leftOf(circle.normal)[1] * inward > 0 ? -1 : 1) * leftOf(circle.normal);
        constexpr double stride = 1e-3;
        for (int k = 0; k < int(cells[1] / stride) && std::isnan(errors[wall]); ++k)
            if (const Point x = circle.pointAlong(way, k * stride);
                inward * (x[1] - heightOf(wall, x[0])) < 0)
            {
                const Point normal = inward * normalised(Point{-slopeOf(wall, x[0]), 1});
                errors[wall] = std::acos(dot(normal, circle.normalAt(x))) / degree - angle_;
            }
    }
    return errors;
}

} // namespace meniscus::validation
