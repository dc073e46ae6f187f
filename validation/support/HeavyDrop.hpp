#pragma once

namespace meniscus::validation
{

/// Half of a planar drop at rest on a level wall under gravity, from the Young-Laplace equation.
struct HeavyDrop
{
    /// `capillaryLength` is the root of sigma over the difference in weight.
    HeavyDrop(double halfArea, double degrees, double capillaryLength);

    double halfBase = 0;
    double height = 0;
    double centroidHeight = 0;
};

} // namespace meniscus::validation
