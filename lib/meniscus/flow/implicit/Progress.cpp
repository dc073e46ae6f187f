#include <meniscus/flow/implicit/Progress.hpp>

namespace meniscus
{
namespace
{

/// Volume times distance, in cells. A meniscus that came a stretch would shift a hundred times as
/// much.
constexpr double leastMoment = 4;
/// The centroid's shift over the length of its way. It is near 1 in a jump.
constexpr double leastDirectness = 0.2;

} // namespace

auto Progress::follow(const Measures& now, double travel) -> Verdict
{
    if (path_ == 0)
        start_ = last_ = now.centroid;
    way_ += norm(now.centroid - std::exchange(last_, now.centroid));
    path_ += travel;
    if (path_ < stretch)
        return Verdict::moves;
    path_ = 0;
    const double least = leastMoment * mesh_.finest().cellVolume * mesh_.finest().spacing;
    const double shift = norm(now.centroid - start_);
    const double way = std::exchange(way_, 0);
    if ((shift - leastDirectness * way) * now.volume >= least)
        return Verdict::moves;
    return way * now.volume < least ? Verdict::stands : Verdict::rocks;
}

void Progress::keep(Archive& archive)
{
    if (archive.isLoading() && !archive.has("tension.way"))
        return;
    archive.keep("tension.path", path_);
    archive.keep("tension.centroidX", start_[0]);
    archive.keep("tension.centroidY", start_[1]);
    archive.keep("tension.lastCentroidX", last_[0]);
    archive.keep("tension.lastCentroidY", last_[1]);
    archive.keep("tension.way", way_);
}

} // namespace meniscus
