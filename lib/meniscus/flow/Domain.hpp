#pragma once

#include <meniscus/flow/Boundary.hpp>
#include <meniscus/run/Simulation.hpp>

namespace meniscus
{

/// Where a case happens: reads `mesh`, `phases` and `boundaries`.
template <int dim>
class BasicDomain : public Part
{
public:
    BasicDomain(Simulation& run, int phaseCount);

    const Mesh<dim>& mesh() const { return *mesh_; }
    const PhaseNames& phases() const { return phases_; }
    const BasicBoundary<dim>& side(int side) const { return sides_[side]; }
    const Location& whereIs(int side) const { return sideLocations_[side]; }
    /// For each side and solid: its dictionary, if it is a wall.
    const std::vector<std::optional<Dictionary>>& walls() const { return walls_; }

    const Conditions<dim, dim>& velocityConditions() const { return velocityConditions_; }

    /// Whether a wall moves, a side has a velocity, or the sides' pressures differ.
    bool drivesFlow() const;
    double fluidVolume() const { return fluidVolume_; }
    const Vector<dim>& fluidCentroid() const { return fluidCentroid_; }

    /// The width of the passages: twice the fluid's volume over the area of its walls, and at
    /// most the domain's longer side.
    double passageWidth() const { return passageWidth_; }

    /// Throws InputError if the machine has no room for so much beyond `bytesPerCell`.
    void requireMemory(double moreBytesPerCell) const;

    double bytesPerCell() const override;
    void describe(const Log& log) const override;
    void measure(Measures& measures) override;

protected:
    void addSolidCondition(const SolidCondition& velocity)
    {
        velocityConditions_.solids.push_back(velocity);
    }

private:
    double ownWallArea() const;
    void measureFluid();
    void describeConnections(const Log& log) const;

    PhaseNames phases_;
    std::array<BasicBoundary<dim>, Cube<dim>::sides> sides_;
    Location meshLocation_;
    std::array<Location, Cube<dim>::sides> sideLocations_;
    std::vector<std::optional<Dictionary>> walls_;
    Conditions<dim, dim> velocityConditions_;
    std::unique_ptr<Mesh<dim>> mesh_;
    double fluidVolume_ = 0;
    Vector<dim> fluidCentroid_;
    double passageWidth_ = 0;
};

/// The same in the plane, with the conditions of its `solids`.
class Domain final : public BasicDomain<2>
{
public:
    Domain(Simulation& run, int phaseCount);

    /// At a point of a side or solid, whose normal into the fluid is given.
    Point wallVelocity(int wall, const Point& x, const Point& normal, double time) const;

    /// Those of the history's standard columns that suit the run's parts: forces on solids, open
    /// sides, saturation, momentum and energy.
    void addMonitors(Simulation& run) const override;
    void warnOfInput(const Simulation& run) const override;
};

/// The same in three dimensions.
class Domain3D final : public BasicDomain<3>
{
public:
    Domain3D(Simulation& run, int phaseCount);

    Point3D wallVelocity(int wall, const Point3D& x, const Point3D& normal, double time) const;

    void addMonitors(Simulation& run) const override;
    void warnOfInput(const Simulation& run) const override;
};

} // namespace meniscus
