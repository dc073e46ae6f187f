#pragma once

#include <meniscus/interface/BandValues.hpp>
#include <meniscus/interface/BasicInterface.hpp>
#include <meniscus/interface/CourantRate.hpp>
#include <meniscus/interface/InterfaceScheme.hpp>
#include <meniscus/interface/NormalScheme.hpp>

namespace meniscus
{

class NetForce;

/// A cell that a contact line governs, and the circle that the rest of the interface joins there.
struct Junction
{
    Index cell;
    /// How much the line counts beside the bulk's fit.
    double share;
    /// Empty if the line's model has no such circle.
    std::optional<Bend> bend;
};

/// How much more of a face's rise in alpha belongs to the cell before it than in a plain mean.
struct FaceShift
{
    Index face;
    int d;
    double shift;
};

/// The strategies that capture the interface.
struct InterfaceSchemes
{
    /// Reads `schemes`. The defaults are the wetting model's.
    InterfaceSchemes(const Dictionary& schemes, std::string_view defaultInterface,
                     std::string_view defaultCutCellFlux);

    std::unique_ptr<InterfaceScheme> interface;
    NormalScheme::Factory normal;
    CutCellFlux::Factory cutCellFlux;
    /// The names chosen, for the log.
    std::string description;
};

/// The interface in the plane, with its segments and curvature. It knows walls
/// only by what it is handed; wetting/InterfaceStep.cpp takes it through a step.
class Interface : public BasicInterface<2>
{
public:
    /// `columnEnds` says how each side and solid ends the columns of height functions.
    Interface(const Mesh<2>& mesh, InterfaceSchemes schemes, std::vector<Heights::Wall> columnEnds,
              const Advection::Inflows& inflows = {});
    ~Interface();

    const Heights& heights() const { return heights_; }

    /// Fits a segment in each cell of the band. No column passes through `ends`, where the
    /// interface meets a wall.
    void reconstruct(std::span<const Index> ends);
    /// The same, but for the cells in `governed`, which are in order and get theirs from contact
    /// lines. Unless it `endsStep`, the fits need only serve the next sweep.
    void reconstruct(std::span<const Index> ends, std::span<const Index> governed, bool endsStep);
    /// The next sweep moves arcs of the curvatures that the band has now.
    void fixFluxCurvatures();
    /// Corrects the curvatures of arcs, so that they leave no net force. Collective.
    void balanceForces(std::span<const Junction> junctions);
    /// What the force on faces must add to the plain mean of their cells' curvatures.
    std::span<const FaceShift> faceShifts() const;
    /// Adds the curvature round an axis, and gives one to the cells that have none. Collective.
    void completeCurvature();

    /// Returns the pairs of sweeps that a step with the divergence-free flux `phi` takes: several
    /// if the Courant number is over one half. Each sweep needs segments that are up to date.
    /// These four are collective.
    int beginStep(const FaceField<2>& phi, double deltaT);
    void firstSweep(const FaceField<2>& phi, Passenger* passenger);
    void secondSweep(const FaceField<2>& phi, Passenger* passenger);
    void endPair(std::span<const Transfer> transfers);

    /// Holds the volume fractions, and no geometry.
    void keep(Archive& archive);

private:
    InterfaceSchemes schemes_;

    Heights heights_;

    BandValues knownCurvatures_;
    std::unique_ptr<NetForce> netForce_;
    int firstDirection_ = -1;
};

} // namespace meniscus
