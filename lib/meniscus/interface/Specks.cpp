#include <meniscus/interface/Specks.hpp>

#include <boost/container/static_vector.hpp>

namespace meniscus
{
namespace
{

constexpr int widest = 6;
/// In cells. On a wall, the fit of a contact line needs a longer interface than the bulk's does.
constexpr double largestVolume = 6;
constexpr double largestOnWall = 16;

/// The mixed cells that hang together with a given one, as far as they fit into a small box.
class Cluster
{
public:
    Cluster(Band& band, const VolumeFraction& alpha, const Heights& heights, Index seed)
        : alpha_(alpha), heights_(heights), seed_(seed)
    {
        cells_.push_back({0, 0});
        for (std::size_t next = 0; next < cells_.size() && isSmall_; ++next)
            for (int k = 0; k < 9 && isSmall_; ++k)
                add({cells_[next][0] + k % 3 - 1, cells_[next][1] + k / 3 - 1}, band);
        for (const Coordinates<2>& cell : cells_)
            if (InterfaceCell* item = band.at(indexOf(cell)))
                item->isExtensive = !isSmall_;
    }

    /// If the cluster is a speck: one phase all round it, and little of the other within.
    std::optional<double> curvature(const BasicAdvection<2>::Inflows& inflows) const
    {
        // With more of its own phase round it, a cluster is the end of a larger body.
        constexpr double largestShareAround = 0.1;
        if (!isSmall_)
            return std::nullopt;
        std::array<double, 2> around{};
        std::array<double, 2> within{};
        for (int j = low_[1] - 1; j <= high_[1] + 1; ++j)
            for (int i = low_[0] - 1; i <= high_[0] + 1; ++i)
                if (const Index cell = indexOf({i, j}); heights_.isUsable(cell))
                {
                    auto& volumes = i < low_[0] || i > high_[0] || j < low_[1] || j > high_[1]
                                        ? around
                                        : within;
                    volumes[0] += alpha_[cell] * alpha_.capacity(cell);
                    volumes[1] += (1 - alpha_[cell]) * alpha_.capacity(cell);
                }
        const int phase = around[0] < around[1] ? 0 : 1;
        if (around[phase] > largestShareAround * around[1 - phase] ||
            within[phase] > (seat() ? largestOnWall : largestVolume))
            return std::nullopt;
        // On an axis, the disc and its mirror image are a sphere.
        const Mesh<2>& mesh = alpha_.mesh();
        const bool isSphere =
            mesh.isAxisymmetric() && mesh.layout().coordinates(seed_)[0] + low_[0] < 0;
        double bend = std::min(sharpestBend, std::sqrt(std::numbers::pi / within[phase]));
        // Its pressure is the side's, so a disc's curvature would suck at the other phase.
        for (int side = 0; side < 4; ++side)
            if (inflows[side] && inflows[side]->share == 1 - phase && touches(side))
            {
                const int along = 1 - directionOf(side);
                const double width = high_[along] - low_[along] + 1;
                bend = std::min(bend, 12 * within[phase] / (width * width * width));
            }
        return (phase == 0 ? 1 : -1) * (isSphere ? 2 : 1) * bend;
    }

    /// If it lies on a wall: the middle of its box, from the seed's centre.
    std::optional<Point> seat() const
    {
        for (const Coordinates<2>& cell : cells_)
            for (int side = 0; side < 4; ++side)
                if (alpha_.isCut(indexOf(cell)) ||
                    !heights_.isUsable(indexOf(cell) +
                                       outwardSign(side) * alpha_.mesh().stride(directionOf(side))))
                    return Point{(low_[0] + high_[0]) / 2.0, (low_[1] + high_[1]) / 2.0};
        return std::nullopt;
    }

private:
    Index indexOf(const Coordinates<2>& cell) const
    {
        return seed_ + cell[0] + cell[1] * alpha_.mesh().stride(1);
    }

    bool touches(int side) const
    {
        const int d = directionOf(side);
        const int at = alpha_.mesh().layout().coordinates(seed_)[d];
        return outwardSign(side) < 0 ? at + low_[d] <= 0
                                     : at + high_[d] >= alpha_.mesh().grid().cells[d] - 1;
    }

    void add(const Coordinates<2>& cell, const Band& band)
    {
        const Index index = indexOf(cell);
        if (!alpha_.holdsInterface(index, VolumeFraction::wisp) || !heights_.isUsable(index) ||
            std::ranges::find(cells_, cell) != cells_.end())
            return;
        for (const int d : {0, 1})
        {
            low_[d] = std::min(low_[d], cell[d]);
            high_[d] = std::max(high_[d], cell[d]);
        }
        const InterfaceCell* item = band.at(index);
        isSmall_ = std::max(high_[0] - low_[0], high_[1] - low_[1]) < widest &&
                   (item == nullptr || !item->isExtensive);
        if (isSmall_)
            cells_.push_back(cell);
    }

    const VolumeFraction& alpha_;
    const Heights& heights_;
    Index seed_;
    boost::container::static_vector<Coordinates<2>, std::size_t{widest} * widest> cells_;
    Coordinates<2> low_{};
    Coordinates<2> high_{};
    bool isSmall_ = true;
};

} // namespace

void curveSpecks(Band& band, const VolumeFraction& alpha, const Heights& heights,
                 const BasicAdvection<2>::Inflows& inflows)
{
    for (InterfaceCell& item : band)
        if (item.isOwn && !item.isExtensive &&
            alpha.holdsInterface(item.cell, VolumeFraction::wisp) && heights.isUsable(item.cell))
        {
            const Cluster cluster(band, alpha, heights, item.cell);
            if (const std::optional<double> curvature = cluster.curvature(inflows))
            {
                // On a wall all its cells have one weight too, or it would be stirred for ever.
                item.bend = {*curvature, cluster.seat().value_or(band.segmentOf(item).middle())};
                item.isSpeck = true;
                countFallBack(alpha.mesh().ranks().profile(), "curvature of a speck");
            }
        }
}

} // namespace meniscus
