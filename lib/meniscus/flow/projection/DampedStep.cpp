#include <meniscus/flow/projection/StepKind.hpp>
#include <meniscus/fv/fvm.hpp>

namespace meniscus
{
namespace
{

/// The largest eigenvalue of the five-point Laplacian, in units of cells.
constexpr double largestLaplacian = 8;

/// Forgives rounding in a step that is meant to be at the undamped limit.
constexpr double slack = 1e-3;

/// The divergence that rebalancing may leave, over the flow's Courant rate. The projection that
/// follows removes it.
constexpr double rebalancingTolerance = 0.01;

class DampedStep final : public StepKind
{
public:
    explicit DampedStep(ProjectionFields& fields)
        : fields_(fields), mesh_(fields.mesh), fluid_(fields.fluid), clock_(fields.clock),
          faceResponse_(mesh_), cellResponse_(mesh_), drivenDivergence_(mesh_)
    {
    }

    bool suits(double transportTime) const override
    {
        return transportTime > (1 + slack) * fluid_.longestUndampedStep();
    }
    void prepare() override;
    void predictFlux(const VectorField<2>& U, FaceField<2>& flux) override;
    void beforePressure(const FaceField<2>& predicted) override;
    void afterPressure() override;
    void endAnyStep() override;
    void keep(Archive& archive) override
    {
        archive.keep("acceleration.drivenDivergence", drivenDivergence_);
    }

private:
    bool isUniform() const { return fluid_.rho.level() && fluid_.mu.level(); }
    double damping() const { return largestLaplacian * clock_.deltaT / square(mesh_.spacing()); }
    void findFaceResponse();
    void rebalancePressure();

    ProjectionFields& fields_;
    const Mesh<2>& mesh_;
    const Fluid& fluid_;
    const Clock& clock_;
    /// The share of an acceleration that viscosity leaves within a step, if it varies from cell to
    /// cell. The first is that of this step once it has been found.
    FaceCoefficient<2> faceResponse_;
    bool hasFaceResponse_ = false;
    CellCoefficient<2, 1> cellResponse_;
    /// Of the acceleration that viscosity left in the last step. Only unlike fluids need it.
    CellValues<2> drivenDivergence_;
    /// Of the predicted flux, during the solve for the pressure.
    std::optional<CellValues<2>> divergence_;
};

void DampedStep::findFaceResponse()
{
    if (!std::exchange(hasFaceResponse_, true))
        faceResponse_ =
            1 / (1 + damping() * fvc::interpolate(fluid_.cellMu) * fluid_.specificVolume);
}

void DampedStep::prepare()
{
    const Profile::Timer timer = mesh_.ranks().time("forces for a damped step");
    fluid_.shiftPressure(fields_.p);
    fields_.setSidePressures(1);
    fields_.p.updateHalo();
    findFaceResponse();
    if (isUniform())
        return fields_.stencils.reconstruct(fields_.faceAcceleration(), fields_.acceleration);

    rebalancePressure();

    // Within solids, both are zero.
    cellResponse_ = combine(fluid_.rho, damping() * fluid_.cellMu,
                            [](double inertia, double friction)
                            { return inertia / (inertia > 0 ? inertia + friction : 1); });
    // Two cells share their face's force by their resistance to it, viscous as well as inertial.
    auto left = FaceField<2>::borrowed(mesh_);
    left = faceResponse_ * fields_.faceAcceleration();
    fields_.stencils.reconstruct(left.expression(), fields_.acceleration);
    fields_.acceleration = fields_.acceleration / cellResponse_;
}

/// A cell that the viscous fluid has left still has that fluid's pressure, which would throw the
/// thin one about. So the pressure is first made to drive the same divergence as before.
void DampedStep::rebalancePressure()
{
    const auto& v = fluid_.specificVolume;
    const double allowed = rebalancingTolerance * fields_.courantRate / clock_.deltaT;
    auto driven = FaceField<2>::borrowed(mesh_);
    driven = fvc::area(mesh_) * faceResponse_ * (v * fluid_.force + fluid_.drivingGravity);
    fields_.p.solveAside(
        [&]
        {
            solve(fvm::laplacian(faceResponse_ * v, fields_.p) ==
                      fvc::div(driven) - drivenDivergence_,
                  allowed / fields_.p.tolerance());
        });
}

/// `acceleration` is already that of `p`, so only what cells cannot see of it is added. The solve
/// will replace `p` as a whole.
void DampedStep::predictFlux(const VectorField<2>& U, FaceField<2>& flux)
{
    const auto predict = [&](const auto& unseenByCells)
    {
        fields_.stencils.findFlux(
            U, clock_.deltaT * (unseenByCells + fluid_.specificVolume * fvc::snGrad(fields_.p)),
            flux);
    };
    if (isUniform())
        return predict(faceResponse_.at(0, 0) *
                       (fields_.faceAcceleration() - fvc::interpolate(fields_.acceleration)));
    auto onFaces = FaceField<2>::borrowed(mesh_);
    onFaces = fields_.faceAcceleration();
    predict(faceResponse_ * onFaces - fvc::interpolate(cellResponse_ * fields_.acceleration));
    fields_.stencils.reconstruct(onFaces.expression(), fields_.acceleration);
}

void DampedStep::beforePressure(const FaceField<2>& predicted)
{
    auto unprojected = FaceField<2>::borrowed(mesh_);
    unprojected = predicted -
                  clock_.deltaT * fvc::area(mesh_) * fluid_.specificVolume * fvc::snGrad(fields_.p);
    divergence_.emplace(CellValues<2>::borrowed(mesh_)) =
        fvc::fluidShare(mesh_) * fvc::div(unprojected);
}

/// The divergence that the projection took from the velocity had a viscous stress, which is a
/// pressure too. The least mean viscosity of a cell's faces keeps it from overshooting.
void DampedStep::afterPressure()
{
    const auto mu = fvc::interpolate(fluid_.cellMu);
    forEach(mesh_.cells(),
            [to = fields_.p.data(), removed = divergence_->data(), x = mu.bind(0), y = mu.bind(1),
             s = mesh_.stride(1)](Index c) {
                to[c] -= std::min(std::min(x(c), x(c + 1)), std::min(y(c), y(c + s))) * removed[c];
            });
    fields_.p.updateHalo();
    divergence_.reset();
}

void DampedStep::endAnyStep()
{
    if (!isUniform() && std::isfinite(fluid_.longestUndampedStep()))
    {
        findFaceResponse();
        auto driven = FaceField<2>::borrowed(mesh_);
        driven = fvc::area(mesh_) * faceResponse_ * fields_.faceAcceleration();
        drivenDivergence_ = fvc::div(driven);
    }
    hasFaceResponse_ = false;
}

} // namespace

std::unique_ptr<StepKind> makeDampedStep(ProjectionFields& fields)
{
    return std::make_unique<DampedStep>(fields);
}

} // namespace meniscus
