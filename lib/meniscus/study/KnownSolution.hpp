#pragma once

#include <meniscus/core/Registry.hpp>
#include <meniscus/io/Snapshot.hpp>
#include <meniscus/study/Contacts.hpp>

namespace meniscus
{

struct Ball
{
    Vector<3> centre;
    double radius;
};

/// The state that a run should end in.
struct ExactState
{
    std::string description;
    /// alpha in each cell.
    Array<double> shares;
    /// The reciprocal of the curvature: negative for a bubble. Not set unless the interface is a
    /// circle or a sphere.
    std::optional<double> radius{};
    std::vector<Segment> outline{};
    /// Whether the shape error is a mean over the interface's cells, and not over all.
    bool countsInterfaceOnly = false;
    /// In 3-D, in place of the outline: the sphere that the interface is a part of.
    std::optional<Ball> ball{};
};

/// What a known solution is worked out from. Of the outcome it takes only which walls the
/// interface has reached, and where along them it lies.
struct Evidence
{
    const Simulation& run;
    const Array<double>& startShares;
    /// On the root rank.
    const std::vector<Piece>& startInterface;
    const Contacts& contacts;
    /// Of the first phase: what there was at the start, and what has come in since.
    double volume;
    /// Whether anything moved at the start.
    bool startsMoving = false;

    const Mesh<2>& mesh() const { return *run.outputs().mesh; }
    const VolumeFraction& alpha() const { return run.outputs().interface->alpha(); }
    /// Whether surface tension and constant angles alone shape the interface at rest.
    bool isCapillary() const;
};

/// Recognises one kind of case, and gives its exact answer.
struct KnownSolution
{
    static constexpr std::string_view family = "knownSolution";
    /// Collective. Empty if the case is of another kind.
    using Factory = std::optional<ExactState> (*)(const Evidence&);
};

/// Shapes laid one over another, each of one phase.
class PhasePicture
{
public:
    explicit PhasePicture(bool isFirstPhase) : shares_{isFirstPhase ? 1.0 : 0.0} {}

    void addDisc(const Point& centre, double radius, bool isFirstPhase);
    void addHalfPlane(const Point& point, const Point& outward, bool isFirstPhase);
    /// alpha in each cell, from the cell's periodic image nearest to `near`.
    Array<double> sharesIn(const VolumeFraction& alpha, const Point& near) const;

private:
    void add(const std::string& keys, bool isFirstPhase);

    std::vector<std::shared_ptr<const Shape>> shapes_;
    std::vector<double> shares_;
};

/// The volume that `shares` fill, up to the true walls and not their chords. Collective.
double volumeOf(const Mesh<2>& mesh, const double* shares);

/// The RMS difference of the cells' first phase from the exact state's. Collective.
template <int dim>
double shapeErrorOf(const BasicVolumeFraction<dim>& alpha, const ExactState& exact);

/// Of the first phase of `shares`, or of the other, with periodic seams undone about `near`. A
/// cell's phases count as if they stood at its centre. Collective.
template <int dim>
Vector<dim> centroidNear(const Vector<dim>& near, const Mesh<dim>& mesh, const double* shares,
                         bool isFirstPhase);

/// The arc that leaves `start` along `direction` and turns left at this curvature.
std::vector<Segment> arcFrom(const Point& start, const Point& direction, double curvature,
                             double length);

} // namespace meniscus
