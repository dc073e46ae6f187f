#pragma once

#include <meniscus/interface/Advection.hpp>
#include <meniscus/wetting/AngleLaw.hpp>

namespace meniscus
{

/// Which phase touches each piece of wall, and what becomes of films that are too thin to count.
///
/// A layer that is thinner than the tip of its phase's wedge would be is a film: the other phase
/// touches the wall through it. Cells cannot resolve how it dewets, so its volume is moved along
/// the wall to where its phase is thicker. It joins the nearest body, or gathers into a speck.
/// This keeps no state and looks only a few cells far, so every partition finds the same.
class WallCover
{
public:
    /// What the cell of a shorter segment holds says little about the wall.
    static constexpr double shortestSegment = 0.05;
    /// The phase that has most of the wall this far to either side counts.
    static constexpr double patchReach = 0.75;

    /// `isWall` has an entry for each side and solid. `angles` gives a segment's at rest.
    WallCover(const VolumeFraction& alpha, const std::vector<bool>& isWall,
              std::function<AngleLaw::Limits(const WallSegment&)> angles)
        : alpha_(alpha), isWall_(isWall), angles_(std::move(angles))
    {
    }

    /// The next segment that counts, forwards or backwards by the sign of `way`; null at the end
    /// of the wall.
    const WallSegment* neighbour(const WallSegment& segment, int way) const;

    /// Whether the first phase touches the wall here. Patches of under a cell do not count.
    bool isWet(const WallSegment& segment) const;

    /// False beside a speck of either phase, which is too small to have contact lines.
    bool bordersTwoBodies(const WallSegment& segment) const;

    /// What a film in the segment's cell hands on in one step, if there is one.
    std::optional<Transfer> dewetting(const WallSegment& segment) const;

private:
    /// The phase that lies between the wall and the other one.
    struct Layer
    {
        bool isFirst;
        bool isFilm;
    };

    Layer layerOn(const WallSegment& segment) const;
    bool touchesFirst(const WallSegment& segment) const;
    double share(Index cell, bool ofFirst) const
    {
        return ofFirst ? alpha_[cell] : 1 - alpha_[cell];
    }
    double thickness(const WallSegment& segment, bool ofFirst) const;
    double slopeOfWedge(const WallSegment& segment, bool ofFirst) const;
    bool adjoinsBody(Index cell, bool ofFirst) const;

    const VolumeFraction& alpha_;
    const std::vector<bool>& isWall_;
    std::function<AngleLaw::Limits(const WallSegment&)> angles_;
};

} // namespace meniscus
