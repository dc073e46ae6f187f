#pragma once

#include <meniscus/core/Log.hpp>
#include <meniscus/core/Vector.hpp>

#include <limits>
#include <optional>
#include <string_view>
#include <vector>

namespace meniscus
{

class Archive;
class Simulation;

/// The shortest of the limits on the time step, and what sets it.
struct StepLimit
{
    double deltaT = std::numeric_limits<double>::infinity();
    std::string_view cause = "the end time";
    /// A run's first step is no longer than this, and the rest grow from it.
    double atStart = std::numeric_limits<double>::infinity();
    /// Whether `deltaT` resolves the motion that a fluid at rest may begin.
    bool suitsRest = false;
    /// Whether the step takes surface tension implicitly, and so is free of the explicit limits.
    bool isImplicit = false;

    void impose(double limit, std::string_view by, bool isFitForRest = false)
    {
        if (limit < deltaT)
            *this = {limit, by, atStart, isFitForRest, isImplicit};
    }
};

/// One row of the history. What an application lacks stays zero.
struct Measures
{
    double volume = 0;
    double volumeDrift = 0;
    double maxU = 0;
    double maxCa = 0;
    double pMin = 0;
    double pMax = 0;
    Point centroid{};
    /// In the order of Outputs::columns.
    std::vector<double> more{};
    double centroidZ = 0;

    template <int dim>
    void setCentroid(const Vector<dim>& x)
    {
        centroid = {x[0], x[1]};
        centroidZ = dim > 2 ? x[dim - 1] : 0;
    }
    template <int dim>
    Vector<dim> centroidIn() const
    {
        Vector<dim> x{centroid[0], centroid[1]};
        x[dim - 1] = dim > 2 ? centroidZ : centroid[1];
        return x;
    }
};

/// A piece of a simulation that the time loop consults. All calls are collective.
class Part
{
public:
    Part() = default;
    Part(const Part&) = delete;
    Part& operator=(const Part&) = delete;
    virtual ~Part() = default;

    /// Once the application has added all its parts: adds those that measure them.
    virtual void addMonitors(Simulation& /*run*/) const {}
    /// Once all input has been read: warns of what is legal, but probably not meant.
    virtual void warnOfInput(const Simulation& /*run*/) const {}
    /// Logs the models chosen.
    virtual void describe(const Log& /*log*/) const {}
    /// What this part adds to the peak memory, for the estimate of `meniscus check`.
    virtual double bytesPerCell() const { return 0; }
    /// The work before the first step, which `meniscus check` leaves out.
    virtual void start(double /*likelyDeltaT*/) {}
    /// Between two steps, before any limit is asked for: may change the mesh.
    virtual void prepareStep() {}
    virtual void limitStep(StepLimit& /*limit*/) const {}
    /// Once all parts have limited an explicit step: may put an implicit one in its place.
    virtual void lengthenStep(StepLimit& /*limit*/) const {}
    /// The clocks have been set for a step.
    virtual void beginStep() {}
    /// Called at the start and after every step, in the order that parts were added.
    virtual void measure(Measures& /*measures*/) {}
    /// Before any `keep`: saves or loads the shape of a mesh that changes.
    virtual void keepMesh(Archive& /*archive*/) {}
    /// Saves or loads whatever it carries from step to step. A run that is resumed is set up
    /// afresh, and then loads in place of `start`. All parts also save before a regrid, and load
    /// after it.
    virtual void keep(Archive& /*archive*/) {}
    /// Brings fields that only output needs up to date.
    virtual void prepareOutput() {}

    /// How much the last step changed, for `steadyTolerance`. The largest answer counts.
    virtual std::optional<double> change() const { return std::nullopt; }
    /// Where the solution is at its worst, for the message of a run that diverged.
    virtual std::optional<Point> troubleSpot() const { return std::nullopt; }
    virtual std::optional<Vector<3>> troubleSpot3D() const { return std::nullopt; }
};

} // namespace meniscus
