// The part of Simulation that checkpoints need.

#include <meniscus/fv/fvc.hpp>
#include <meniscus/run/Simulation.hpp>

#include <fmt/core.h>

namespace meniscus
{
namespace
{

class OwnState final : public Part
{
public:
    OwnState(Simulation& /*run*/, Checkpoints::State state) : state_(std::move(state)) {}

    void keep(Archive& archive) override { state_(archive); }

private:
    Checkpoints::State state_;
};

template <int dim>
void refuseOtherMesh(const Mesh<dim>& mesh, Archive& archive, const Location& where)
{
    // In cells: of one cell's fluid, and of all. Less is rounding in the shapes.
    constexpr double largestShareChange = 1e-6;
    constexpr double largestVolumeChange = 1e-3;
    const Grid<dim>& grid = mesh.grid();
    std::vector<double> own{grid.spacing, double(grid.isAxisymmetric)};
    for (int d = 0; d < dim; ++d)
        own.insert(own.end(), {double(grid.cells[d]), grid.origin[d], double(grid.periodic[d])});
    std::vector<double> saved = own;
    archive.keep("mesh", saved);
    if (saved != own)
        throw InputError(where, "cannot resume: the mesh has changed since the checkpoint");

    // Cells that have become solid are not loaded, so the total counts too.
    auto shares = CellValues<dim>::borrowed(mesh);
    shares = fvc::fluidShare(mesh);
    const double volume = integral(shares);
    double savedVolume = volume;
    archive.keep("mesh.volume", savedVolume);
    archive.keep("mesh.fluidFraction", shares);
    if (largestMagnitude(shares - fvc::fluidShare(mesh)) > largestShareChange ||
        std::abs(savedVolume - volume) > largestVolumeChange * mesh.finest().cellVolume)
        throw InputError(where,
                         "cannot resume: the mesh's solids have changed since the checkpoint");
}

} // namespace

void Simulation::keep(Checkpoints::State state)
{
    add<OwnState>(std::move(state));
}

void Simulation::keepState(Archive& archive)
{
    outputs_.visitMesh([&](const auto& mesh)
                       { refuseOtherMesh(mesh, archive, dictionary_.section("mesh").where()); });
    archive.keep("steps", steps_);
    archive.keep("time", clock_.time);
    archive.keep("deltaT", clock_.deltaT);
    archive.keep("midStep.time", midStepClock_.time);
    archive.keep("midStep.deltaT", midStepClock_.deltaT);
    archive.keep("lastLimit", lastLimit_);
    archive.keep("longestLimit", longestLimit_);
    if (!archive.isLoading() || archive.has("implicitSteps"))
    {
        archive.keep("implicitSteps", implicitSteps_);
        archive.keep("rejectedSteps", rejectedSteps_);
        archive.keep("isStepImplicit", isStepImplicit_);
    }
    double seconds = loopTime_.count();
    archive.keep("loopSeconds", seconds);
    loopTime_ = std::chrono::duration<double>(seconds);
    if (clock_.time > control_.endTime)
        throw InputError(
            dictionary_.section("control").where(),
            fmt::format("cannot resume: the checkpoint is at t = {:g}, after 'endTime'",
                        clock_.time));
    if (steadyWatch_)
        steadyWatch_->keep(archive);
    for (const auto& part : parts_)
        part->keep(archive);
    for (Observer* observer : observers_)
        observer->keep(*this, archive);
}

} // namespace meniscus
