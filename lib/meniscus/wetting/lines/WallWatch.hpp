#pragma once

#include <meniscus/interface/VolumeFraction.hpp>

namespace meniscus
{

/// Tells cheaply where nothing can happen on a wall. Most of it lies amid one phase, and then has
/// neither a contact line nor a film.
class WallWatch
{
public:
    /// `isWall` has an entry for each side and solid.
    WallWatch(const Mesh<2>& mesh, const std::vector<bool>& isWall);

    /// Calls `visit(segments)`, in the mesh's order, for at least those of this rank's cells on a
    /// wall that have both phases near them.
    template <class Visit>
    void forEachActive(const VolumeFraction& alpha, const Visit& visit) const
    {
        for (const Watched& watched : watched_)
            if (!isAmidOnePhase(alpha, watched))
                visit(watched.segments);
    }

private:
    /// A cell's segments, and where in `read_` the cells are that the rules for their lines and
    /// films read.
    struct Watched
    {
        std::span<const WallSegment> segments;
        std::size_t first;
        std::size_t count;
    };

    bool isAmidOnePhase(const VolumeFraction& alpha, const Watched& watched) const
    {
        const double phase = alpha[read_[watched.first]] > 0.5 ? 1 : 0;
        double strays = 0;
        for (const Index cell : std::span(read_).subspan(watched.first, watched.count))
            strays += std::abs(alpha[cell] - phase);
        return strays < VolumeFraction::trace;
    }

    std::vector<Watched> watched_;
    std::vector<Index> read_;
};

} // namespace meniscus
