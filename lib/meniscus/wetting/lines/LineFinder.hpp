#pragma once

#include <meniscus/wetting/WallModels.hpp>
#include <meniscus/wetting/lines/LineHistory.hpp>
#include <meniscus/wetting/lines/LineSolver.hpp>
#include <meniscus/wetting/lines/WallCover.hpp>
#include <meniscus/wetting/lines/WallWatch.hpp>

namespace meniscus
{

/// Finds where the interface meets the walls, and has each wall's model fit its lines.
class LineFinder : public MeshFollower
{
public:
    LineFinder(const Mesh<2>& mesh, const WallModels& walls, const LineHistory& history,
               const WettingContext& context);

    void followMesh() override { watch_ = {mesh_, walls_.isWall}; }

    /// A line is then where a phase falls below one half along a wall, and not where it ends.
    void expectDiffuseInterface() { leastShare_ = 0.5; }

    /// Sets `lines` to those of all ranks, in an order that does not depend on the partition.
    /// Unless this `endsStep`, the state is that between two sweeps. Collective.
    void find(const VolumeFraction& alpha, const Heights& heights, bool endsStep,
              std::vector<ContactLine>& lines) const;

    WallCover coverBy(const VolumeFraction& alpha) const;
    const WallWatch& watch() const { return watch_; }

private:
    using Found = std::function<void(const ContactLine& rough)>;

    void findAtPhasesEnd(const VolumeFraction& alpha, const WallSegment& segment,
                         const Found& found) const;
    void findByCover(const WallCover& cover, const WallSegment& segment, const Found& found) const;
    double likelyAngle(const ContactLine& line) const;
    ContactLine fit(ContactSite site, const ContactLine& rough, bool endsStep) const;

    const Mesh<2>& mesh_;
    const WallModels& walls_;
    const LineHistory& history_;
    const WettingContext& context_;
    WallWatch watch_;
    double leastShare_ = VolumeFraction::wisp;
};

} // namespace meniscus
