#pragma once

#include <cmath>
#include <numbers>

namespace meniscus
{

/// The longest stable steps with explicit surface tension, for the phases' mean properties.
struct CapillarySteps
{
    /// A damped step costs more, and is of first order, so it must be this many times as long.
    static constexpr double leastGain = 2;

    CapillarySteps(double density, double viscosity, double sigma, double spacing)
        : undamped(std::sqrt(density * std::pow(spacing, 3) / (std::numbers::pi * sigma)))
    {
        // Heights give the shortest waves less curvature than they have, so a flat interface is
        // stable up to 2.1. Arcs and thin threads stop being so between 1.5 and 1.7.
        constexpr double arcFactor = 1.4;
        // A contact line at a low angle stops being stable between 4 and 5.
        constexpr double viscousFactor = 3.5;
        // A pinned one at a right angle does so between 1.4 and 1.7.
        constexpr double pinnedFactor = 1.2;
        const auto limit = [&](double factor)
        {
            const double relaxation = factor * viscosity * spacing / sigma;
            return (relaxation + std::hypot(relaxation, 2 * undamped)) / 2;
        };
        damped = limit(viscousFactor);
        pinned = limit(pinnedFactor);
        // Viscous stress is of first order in time, so the gain fades as that starts to count.
        const double viscousShare = (damped / undamped - 1) / (leastGain - 1);
        undampedWithArcs =
            undamped * (viscousShare < 1 ? std::lerp(arcFactor, 1, viscousShare) : 1);
    }

    /// Brackbill's limit, set by the shortest capillary wave.
    double undamped;
    /// The same in the plane, with the wetting model `arc`, while no contact line is stiff.
    double undampedWithArcs;
    /// Galusinski and Vigneaux's, for a force that viscosity damps within the step.
    double damped;
    /// The same, while a contact line is pinned or follows a dynamic law.
    double pinned;
};

} // namespace meniscus
