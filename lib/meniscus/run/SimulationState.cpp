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

/// Holds each rank's own numbers for a moment.
class Memo final : public Archive
{
public:
    void turnToLoading() { isLoading_ = true; }

    bool isLoading() const override { return isLoading_; }
    bool holdsFields() const override { return false; }
    bool has(const std::string& name) const override { return arrays_.contains(name); }
    [[noreturn]] void refuse(const std::string& name) const override
    {
        throw std::logic_error(fmt::format("'{}' cannot be kept through a regrid", name));
    }

    void keep(const std::string& name, std::vector<double>& numbers) override
    {
        if (isLoading_ != has(name))
            refuse(name);
        if (isLoading_)
            numbers = arrays_[name];
        else
            arrays_[name] = numbers;
    }

private:
    void keepCells(const std::string& /*name*/, Index /*cellCount*/,
                   std::span<const Row> /*rows*/) override
    {
    }

    bool isLoading_ = false;
    std::map<std::string, std::vector<double>> arrays_;
};

template <int dim>
void refuseOtherGrid(const Grid<dim>& grid, Archive& archive, const Location& where)
{
    std::vector<double> own{grid.spacing, double(grid.isAxisymmetric)};
    for (int d = 0; d < dim; ++d)
        own.insert(own.end(), {double(grid.cells[d]), grid.origin[d], double(grid.periodic[d])});
    std::vector<double> saved = own;
    archive.keep("mesh", saved);
    if (saved != own)
        throw InputError(where, "cannot resume: the mesh has changed since the checkpoint");

    int levels = grid.levels;
    if (archive.isLoading() ? archive.has("mesh.levels") : levels > 0)
        archive.keep("mesh.levels", levels);
    if (levels != grid.levels)
        throw InputError(where,
                         fmt::format("cannot resume: the checkpoint has {} 'levels', and the "
                                     "mesh now has {}",
                                     levels, grid.levels));
}

template <int dim>
void refuseOtherSolids(const Mesh<dim>& mesh, Archive& archive, const Location& where)
{
    // In cells: of one cell's fluid, and of all. Less is rounding in the shapes.
    constexpr double largestShareChange = 1e-6;
    constexpr double largestVolumeChange = 1e-3;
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

void Simulation::keepStateThrough(const std::function<void()>& change)
{
    Memo memo;
    for (const auto& part : parts_)
        part->keep(memo);
    change();
    memo.turnToLoading();
    for (const auto& part : parts_)
        part->keep(memo);
}

void Simulation::keepState(Archive& archive)
{
    const Location where = dictionary_.section("mesh").where();
    outputs_.visitMesh([&](const auto& mesh) { refuseOtherGrid(mesh.grid(), archive, where); });
    for (const auto& part : parts_)
        part->keepMesh(archive);
    outputs_.visitMesh([&](const auto& mesh) { refuseOtherSolids(mesh, archive, where); });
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
    if (!archive.isLoading() || archive.has("cellSteps"))
    {
        archive.keep("mostCells", mostCells_);
        archive.keep("cellSteps", cellSteps_);
    }
    else
        cellSteps_ =
            double(steps_) * outputs_.visitMesh([](const auto& mesh) { return mesh.cellCount(); });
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
