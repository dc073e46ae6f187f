#pragma once

#include <meniscus/flow/implicit/Menisci.hpp>

namespace meniscus
{

/// A chain that can move as a whole and keep its shape: a free drop, or one between plane walls
/// that run one way. Along that way, surface tension exerts just Young's force at its contact
/// lines.
///
/// A step leaves ripples in the curvature, whose sum misses that by some 1e-3 of the tension.
/// Nothing stiff resists such a move, so the miss would outweigh all that drives a slow drop.
struct Slide
{
    int chain;
    /// For each way that it can go, each element's displacement along its normal.
    std::vector<std::vector<double>> modes;
    /// For each element: the part of its curvature that makes up the miss.
    std::vector<double> excess;
};

std::vector<Slide> findSlides(const Menisci& menisci, const Wetting& wetting, const Mesh<2>& mesh);

} // namespace meniscus
