#pragma once

#include "CaseRun.hpp"

#include <fmt/core.h>

namespace meniscus::validation
{

/// An ellipse that a plane wall cuts, as the start and the end of `dropOnIncline`.
struct CapOnSlope
{
    double degrees;
    double slope;
    /// The middle of the wetted wall.
    Point foot;
    /// Along the wall, and across it.
    double halfWidth;
    double halfHeight;

    Overrides overrides() const
    {
        const Point up{std::sin(slope * degree), std::cos(slope * degree)};
        const Point centre = foot - halfHeight * std::cos(parameter()) * up;
        const auto scaled = [&](const Point& axis, const std::string& length)
        {
            return fmt::format("(((x - ({}))*({}) + (y - ({}))*({}))/{})^2", centre[0], axis[0],
                               centre[1], axis[1], length);
        };
        return {"control.endTime=0",
                fmt::format("R={}", halfWidth),
                fmt::format("theta={}", degrees),
                fmt::format("slope={}", slope),
                fmt::format("centre=({} {})", foot[0], foot[1]),
                halfWidth == halfHeight
                    ? fmt::format("initial.drop={{shape circle; centre ({} {}); radius $R;}}",
                                  centre[0], centre[1])
                    : fmt::format("initial.drop={{shape expression; levelSet \"{} + {} - 1\";}}",
                                  scaled(leftOf(up), "$R"),
                                  scaled(up, fmt::format("{}", halfHeight)))};
    }

    double curvatureAtWall() const
    {
        return halfWidth * halfHeight /
               std::pow(std::hypot(halfWidth * std::cos(parameter()),
                                   halfHeight * std::sin(parameter())),
                        3);
    }

    /// Relative to that at the wall: the largest in any cell, and in those nearest the contact
    /// lines.
    std::pair<double, double> curvatureErrors(const CaseRun& run) const
    {
        const Band& band = run.simulation().outputs().interface->band();
        const auto errorOf = [&](double curvature)
        { return std::abs(curvature / curvatureAtWall() - 1); };
        double anywhere = 0;
        for (const InterfaceCell& item : band)
            anywhere = std::max(
                anywhere, item.isOwn
                              ? errorOf(item.bend.value_or(Bend{}).curvature / run.mesh().spacing())
                              : 0);
        const std::vector<Piece> pieces = gatherInterface(run.simulation().outputs());
        double atLines = run.contactLines().size() == 2 ? 0 : INFINITY;
        for (std::size_t line = 0; line < run.contactLines().size(); ++line)
            atLines =
                std::max(atLines, errorOf(std::ranges::min(pieces, {},
                                                           [&](const Piece& piece) {
                                                               return norm(piece.segment.middle() -
                                                                           run.contactPoint(line));
                                                           })
                                              .curvature));
        return {anywhere, atLines};
    }

    /// The ellipse's angle parameter at the wall, from its top.
    double parameter() const
    {
        return std::atan2(halfWidth * std::sin(degrees * degree),
                          halfHeight * std::cos(degrees * degree));
    }

    /// The `n`th of a sequence that covers all angles, slopes and shifts within a cell of 1/64.
    static CapOnSlope circle(int n)
    {
        const auto spread = [n](double prime) { return std::fmod(n * std::sqrt(prime), 1.0); };
        const double angle = 10 + 160 * spread(2);
        const double radius =
            (0.2 + 0.06 * spread(3)) *
            std::sqrt(std::numbers::pi / (2 * angle * degree - std::sin(2 * angle * degree)));
        // Every fourth wall lies along the grid or its diagonal, and every eighth through corners.
        return {angle, n % 4 == 0 ? 45 * std::floor(8 * spread(5)) : 360 * spread(5),
                Point{1, 1} + (n % 8 == 0 ? 0 : 1.0 / 64) * Point{spread(7), spread(11)}, radius,
                radius};
    }
};

} // namespace meniscus::validation
