#include <meniscus/core/Registry.hpp>
#include <meniscus/fv/fvc.hpp>
#include <meniscus/wetting/WettingModel.hpp>

namespace meniscus
{
namespace
{

constexpr int smoothingPasses = 2;

/// A model that only some walls ask for decides this many cells from them.
constexpr int localReach = 2;

/// In alpha a cell. Not zero, so that a cell amid one phase has a normal of zero.
constexpr double leastDescent = 1e-30;

/// The curvature is minus the divergence of the unit gradient of a smoothed volume fraction. On
/// walls, that unit vector is replaced by the one at the contact angle.
class Brackbill final : public WettingModel
{
public:
    explicit Brackbill(const Mesh<2>& mesh) : mesh_(mesh), smooth_(mesh, {}, nullptr, 3) {}

    bool closesColumns(double /*angle*/) const override { return false; }

    void fit(const ContactSite& /*site*/, ContactLine& line) const override
    {
        line.govern({}, line.normal(), std::nullopt, false);
    }

    void curve(const WettedWalls& walls, const VolumeFraction& alpha, Band& band) override
    {
        smooth_ = alpha.field;
        for (int pass = 0; pass < smoothingPasses; ++pass)
            smooth_ += fvc::laplacian(square(mesh_.finest().spacing) / 8, smooth_) *
                       fvc::fluidShare(mesh_);
        for (InterfaceCell& item : band)
            if (item.isOwn && (walls.isCaseWide || isNear(walls, item.cell)))
                item.bend = {curvatureIn(walls, item.cell), band.segmentOf(item).middle()};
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

    /// Minus the gradient, from the open faces alone.
    Point descentIn(Index cell) const
    {
        const double* x = smooth_.data();
        Point descent;
        for (const int d : {0, 1})
        {
            const Index s = mesh_.stride(d);
            const double lower = mesh_.open(d)[cell];
            const double upper = mesh_.open(d)[cell + s];
            if (lower + upper > 0)
                descent[d] = (lower * (x[cell - s] - x[cell]) + upper * (x[cell] - x[cell + s])) /
                             (lower + upper);
        }
        return descent;
    }

    double normalThrough(Index face, int d) const
    {
        const Index below = face - mesh_.stride(d);
        Point descent = 0.5 * (descentIn(face) + descentIn(below));
        descent[d] = smooth_.data()[below] - smooth_.data()[face];
        return descent[d] / (norm(descent) + leastDescent);
    }

    /// Each neighbour lends some of its volume, which damps ripples and steadies small cells.
    double curvatureIn(const WettedWalls& walls, Index cell) const
    {
        const Layout<2>& layout = mesh_.layout();
        double outflow = outflowOfNormal(walls, cell);
        double volume = mesh_.fraction()[cell];
        for (int side = 0; side < 4; ++side)
        {
            const Index other = cell + outwardSign(side) * mesh_.stride(directionOf(side));
            const double weight = mesh_.open(directionOf(side))[std::max(cell, other)] / 4;
            const Index lender = layout.isInDomain(layout.coordinates(other)) ? other : cell;
            outflow += weight > 0 ? weight * outflowOfNormal(walls, lender) : 0;
            volume += weight * mesh_.fraction()[lender];
        }
        return outflow / volume;
    }

    double outflowOfNormal(const WettedWalls& walls, Index cell) const
    {
        double outflow = 0;
        for (const int d : {0, 1})
            for (const int upper : {0, 1})
                if (const Index face = cell + upper * mesh_.stride(d); mesh_.open(d)[face] > 0)
                    outflow += (2 * upper - 1) * mesh_.open(d)[face] * normalThrough(face, d);

        // The mirrored halo has given the sides of the domain nothing so far.
        if (const WallCell* cut = mesh_.walls().at(cell))
            for (const WallSegment& segment : mesh_.walls().segmentsOf(*cut))
            {
                const Point descent = descentIn(cell);
                const bool isFree = segment.wall < firstSolidWall || norm(descent) == 0;
                const std::optional<double> angle = walls.angleAt(mesh_, segment);
                const double inward = angle    ? std::cos(*angle)
                                      : isFree ? 0
                                               : dot(normalised(descent), segment.normal);
                outflow -= segment.length() * inward;
            }
        return outflow;
    }

    const Mesh<2>& mesh_;
    ScalarField<2> smooth_;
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
