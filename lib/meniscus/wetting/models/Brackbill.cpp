#include <meniscus/core/Registry.hpp>
#include <meniscus/wetting/SmoothedNormals.hpp>
#include <meniscus/wetting/WettingModel.hpp>

namespace meniscus
{
namespace
{

/// A model that only some walls ask for decides this many cells from them.
constexpr int localReach = 2;

/// The curvature is minus the divergence of the unit gradient of a smoothed volume fraction. On
/// walls, that unit vector is replaced by the one at the contact angle.
class Brackbill final : public WettingModel
{
public:
    explicit Brackbill(const Mesh<2>& mesh) : mesh_(mesh), normals_(mesh) {}

    bool closesColumns(double /*angle*/) const override { return false; }

    void fit(const ContactSite& /*site*/, ContactLine& line) const override
    {
        line.govern({}, line.normal(), std::nullopt, false);
    }

    void curve(const WettedWalls& walls, const VolumeFraction& alpha, Band& band) override
    {
        normals_.update(alpha);
        const auto outflow = [&](Index cell) { return outflowOfNormal(walls, cell); };
        for (InterfaceCell& item : band)
            if (item.isOwn && (walls.isCaseWide || isNear(walls, item.cell)))
                item.bend = {normals_.curvatureIn(item.cell, outflow),
                             band.segmentOf(item).middle()};
    }

private:
    bool isNear(const WettedWalls& walls, Index cell) const
    {
        for (int j = -localReach; j <= localReach; ++j)
            for (int i = -localReach; i <= localReach; ++i)
                if (const WallCell* near = mesh_.walls().at(cell + i + j * mesh_.stride(1)))
                    for (const WallSegment& segment : mesh_.walls().segmentsOf(*near))
                        if (walls.angles[segment.wall])
                            return true;
        return false;
    }

    double outflowOfNormal(const WettedWalls& walls, Index cell) const
    {
        double outflow = normals_.outflowOf(cell);
        if (const WallCell* cut = mesh_.walls().at(cell))
            for (const WallSegment& segment : mesh_.walls().segmentsOf(*cut))
                outflow -= segment.length() * normals_.inwardAt(cell, segment.normal,
                                                                segment.wall < firstSolidWall,
                                                                walls.angleAt(mesh_, segment));
        return outflow;
    }

    const Mesh<2>& mesh_;
    SmoothedNormals<2> normals_;
};

const Registration<WettingModel> registration{
    "Brackbill",
    "Brackbill et al., as in interFoam: the normal is set on the wall, and the curvature "
    "everywhere "
    "is the divergence of the normal of a smoothed fraction.",
    {},
    {.make = makeModel<Brackbill>, .needsSharpInterface = false}};

} // namespace
} // namespace meniscus
