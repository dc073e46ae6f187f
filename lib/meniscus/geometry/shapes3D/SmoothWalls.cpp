#include <meniscus/geometry/shapes3D/SmoothWalls.hpp>
#include <meniscus/geometry/shapes3D/VoxelFilters.hpp>

#include <algorithm>
#include <cstdint>

namespace meniscus
{

namespace
{

using Voxel = VoxelField::Voxel;

/// In voxels. It evens out the steps of a sphere to about two degrees; a wider one loses more
/// corners.
constexpr double blurWidth = 2.2;
/// Of the blur: so far from a wall, the distance's levelling off no longer moves it.
constexpr double reachInWidths = 4;
/// In the shortest sides of a voxel. It bounds the time to set up.
constexpr double longestReach = 32;
/// A mean over the walls nearby fades where they weigh less than this; one flat wall weighs 0.18.
constexpr float faintWall = 0.02F;

/// Where a field changes sign next to a voxel's centre.
struct Crossing
{
    /// The voxel's share that is on the positive side, less a half.
    float share = 0;
    /// The field's change over that step; 0 if it has no zero within a voxel.
    float change = 0;
};

Crossing crossingAt(const VoxelField& field, long index, const Voxel& voxel)
{
    const float own = field.values[index];
    float change = 0;
    for (int d = 0; d < 3; ++d)
        for (const float other : field.neighbours(index, voxel, d))
            if ((other < 0) != (own < 0))
                change = std::max(change, std::abs(other - own));
    return {change > 0 ? std::clamp(own / change, -0.5F, 0.5F) : own < 0 ? -0.5F : 0.5F, change};
}

/// A grey between full black and full white is itself a share. Softer edges are interpolated.
float shareInPicture(const VoxelField& levels, long index, const Voxel& voxel)
{
    // Leaves room for noise.
    constexpr float fullContrast = 0.9F;
    const Crossing crossing = crossingAt(levels, index, voxel);
    for (int d = 0; d < 3 && crossing.change > 0 && std::abs(crossing.share) < 0.5F; ++d)
        if (const auto [before, after] = levels.neighbours(index, voxel, d);
            std::abs(after - before) > fullContrast)
            return levels.values[index];
    return crossing.share;
}

class Smoother
{
public:
    /// The levels are positive outside. Lengths are in the shortest sides of a voxel.
    Smoother(VoxelField levels, double reach)
        : reach_(reach), shares_(levels.values.size()), distance_(std::move(levels))
    {
        distance_.forEach(
            [&](long i, const Voxel& voxel) {
                shares_[i] =
                    std::int8_t(std::lround(shareSteps * shareInPicture(distance_, i, voxel)));
            });
        measureFromStaircase(distance_, reach_);
        sums_ = weights_ = distance_;
        blur(distance_, blurWidth, Continuation::sloping);
    }

    /// Moves the walls by a step of Newton's method, so that they hold the volume near each place.
    void restoreVolume()
    {
        // In voxels. A thin part that has vanished must come back by degrees.
        constexpr float longestStep = 0.5F;
        distance_.forEach(
            [&](long i, const Voxel& voxel)
            {
                const auto [share, change] = crossingAt(distance_, i, voxel);
                sums_.values[i] = wanted(i) - share;
                // The share's rate of change. It is spread over the voxels on both sides of the
                // wall.
                weights_.values[i] = change > 0 ? 0.5F / change : 0;
            });
        blur(sums_, blurWidth);
        blur(weights_, blurWidth);
        for (std::size_t i = 0; i < shares_.size(); ++i)
            distance_.values[i] += std::clamp(sums_.values[i] / (weights_.values[i] + faintWall),
                                              -longestStep, longestStep);
    }

    /// Goes back to the staircase round each voxel that is well on the wrong side.
    void restoreLostVoxels()
    {
        // Of a voxel's share. A true wall may differ from a black and white voxel by a half.
        constexpr float lostShare = 0.85F;
        // In voxels, and the weight with which one lost voxel then just brings back its neighbours.
        constexpr double patchWidth = 1;
        constexpr float patchWeight = 26;
        distance_.forEach(
            [&](long i, const Voxel& voxel)
            {
                const bool isLost =
                    std::abs(wanted(i) - crossingAt(distance_, i, voxel).share) > lostShare;
                weights_.values[i] = isLost ? patchWeight : 0;
                sums_.values[i] = wanted(i);
            });
        blur(weights_, patchWidth);
        measureFromStaircase(sums_, reach_);
        for (long i = 0; i < std::ssize(shares_); ++i)
        {
            const float rough = sums_.values[i] * 2 * std::abs(wanted(i));
            distance_.values[i] +=
                std::min(weights_.values[i], 1.0F) * (rough - distance_.values[i]);
        }
    }

    /// Blurring flattens the field where walls are close or oblique. This moves no wall.
    void restoreSlope()
    {
        distance_.forEach(
            [&](long i, const Voxel& voxel)
            {
                const bool isAtWall = crossingAt(distance_, i, voxel).change > 0;
                weights_.values[i] = isAtWall ? 0.5F : 0;
                sums_.values[i] = isAtWall ? 0.5F * slopeAt(i, voxel) : 0;
            });
        blur(sums_, blurWidth);
        blur(weights_, blurWidth);
        for (std::size_t i = 0; i < shares_.size(); ++i)
            distance_.values[i] *= (weights_.values[i] + faintWall) / (sums_.values[i] + faintWall);
    }

    VoxelField release() { return std::move(distance_); }

private:
    /// Shares are kept in a byte each.
    static constexpr float shareSteps = 254;

    float wanted(long i) const { return float(shares_[i]) / shareSteps; }

    /// By one-sided differences, which do not cancel within a thin part.
    float slopeAt(long i, const Voxel& voxel) const
    {
        double sum = 0;
        for (int d = 0; d < 3; ++d)
            for (const float other : distance_.neighbours(i, voxel, d))
                sum += square((other - distance_.values[i]) / distance_.sides[d]);
        return float(std::sqrt(sum / 2));
    }

    double reach_;
    std::vector<std::int8_t> shares_;
    VoxelField distance_;
    VoxelField sums_;
    VoxelField weights_;
};

} // namespace

VoxelField distanceToSmoothWalls(VoxelField levels, double needed)
{
    // More would begin to bring back the staircase.
    constexpr int rounds = 3;
    const Vector<3> sides = levels.sides;
    const auto [shortest, longest] = std::ranges::minmax(sides.components);
    levels.sides = sides / shortest;
    // A level of zero is inside.
    for (float& level : levels.values)
        level = level == 0 ? -std::numeric_limits<float>::epsilon() : -level;

    Smoother smoother(
        std::move(levels),
        std::min((reachInWidths * blurWidth * longest + needed) / shortest, longestReach));
    for (int round = 0; round < rounds; ++round)
    {
        smoother.restoreVolume();
        smoother.restoreSlope();
        smoother.restoreLostVoxels();
    }
    VoxelField distance = smoother.release();
    distance.sides = sides;
    for (float& value : distance.values)
        value *= float(shortest);
    return distance;
}

} // namespace meniscus
