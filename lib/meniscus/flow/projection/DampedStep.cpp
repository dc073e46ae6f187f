#include <meniscus/flow/projection/StepKind.hpp>
#include <meniscus/fv/fvm.hpp>
#include <meniscus/patch/Directions.hpp>

namespace meniscus
{
namespace
{

/// The largest eigenvalue of the Laplacian, in units of cells.
template <int dim>
constexpr double largestLaplacian = 4 * dim;

/// Forgives rounding in a step that is meant to be at the undamped limit.
constexpr double slack = 1e-3;

/// The divergence that rebalancing may leave, over the flow's Courant rate. The projection that
/// follows removes it.
constexpr double rebalancingTolerance = 0.05;

template <int dim>
class DampedStep final : public StepKind<dim>
{
public:
    explicit DampedStep(ProjectionFields<dim>& fields)
        : fields_(fields), mesh_(fields.mesh), fluid_(fields.fluid), clock_(fields.clock),
          faceResponse_(mesh_), cellResponse_(mesh_), drivenDivergence_(mesh_)
    {
    }

    bool suits(double transportTime) const override
    {
        return transportTime > (1 + slack) * fluid_.longestUndampedStep();
    }
    void prepare() override;
    void predictFlux(const VectorField<dim>& U, FaceField<dim>& flux) override;
    void beforePressure(const FaceField<dim>& predicted) override;
    void afterPressure() override;
    void endAnyStep() override;
    void keep(Archive& archive) override
    {
        archive.keep("acceleration.drivenDivergence", drivenDivergence_);
    }

private:
    bool isUniform() const { return fluid_.rho.level() && fluid_.mu.level(); }
    /// That of the finest cells on all levels, so that like fluids have one response.
    double damping() const
    {
        return largestLaplacian<dim> * clock_.deltaT / square(mesh_.finest().spacing);
    }
    void findFaceResponse();
    void rebalancePressure();

    /// The divergence of what viscosity leaves of an acceleration on faces.
    template <FieldLike OnFaces>
    auto divergenceDrivenBy(const OnFaces& acceleration) const
    {
        return fvc::div(fvc::area(mesh_) * faceResponse_ * acceleration);
    }

    ProjectionFields<dim>& fields_;
    const Mesh<dim>& mesh_;
    const BasicFluid<dim>& fluid_;
    const Clock& clock_;
    /// The share of an acceleration that viscosity leaves within a step, if it varies from cell to
    /// cell. The first is that of this step once it has been found.
    FaceCoefficient<dim> faceResponse_;
    bool hasFaceResponse_ = false;
    CellCoefficient<dim, 1> cellResponse_;
    /// Of the acceleration that viscosity left in the last step. Only unlike fluids need it.
    CellValues<dim> drivenDivergence_;
    /// Of the predicted flux, during the solve for the pressure.
    std::optional<CellValues<dim>> divergence_;
};

template <int dim>
void DampedStep<dim>::findFaceResponse()
{
    if (!std::exchange(hasFaceResponse_, true))
        faceResponse_ =
            1 / (1 + damping() * fvc::interpolate(fluid_.cellMu) * fluid_.specificVolume);
}

template <int dim>
void DampedStep<dim>::prepare()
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
    fields_.stencils.reconstruct(faceResponse_ * fields_.faceAcceleration(), fields_.acceleration,
                                 1 / cellResponse_);
}

/// A cell that the viscous fluid has left still has that fluid's pressure, which would throw the
/// thin one about. So the pressure is first made to drive the same divergence as before.
template <int dim>
void DampedStep<dim>::rebalancePressure()
{
    const auto& v = fluid_.specificVolume;
    const double allowed = rebalancingTolerance * fields_.courantRate / clock_.deltaT;
    const auto driven = divergenceDrivenBy(v * fluid_.force + fluid_.drivingGravity);
    fields_.p.solveAside(
        [&]
        {
            solve(fvm::laplacian(faceResponse_ * v, fields_.p) == driven - drivenDivergence_,
                  allowed / fields_.p.tolerance());
        });
}

/// `acceleration` is already that of `p`, so only what cells cannot see of it is added. The solve
/// will replace `p` as a whole.
template <int dim>
void DampedStep<dim>::predictFlux(const VectorField<dim>& U, FaceField<dim>& flux)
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
    predict(faceResponse_ * fields_.faceAcceleration() -
            fvc::interpolate(cellResponse_ * fields_.acceleration));
    fields_.stencils.reconstruct(fields_.faceAcceleration(), fields_.acceleration);
}

template <int dim>
void DampedStep<dim>::beforePressure(const FaceField<dim>& predicted)
{
    const auto unprojected = predicted - clock_.deltaT * fvc::area(mesh_) * fluid_.specificVolume *
                                             fvc::snGrad(fields_.p);
    divergence_.emplace(CellValues<dim>::borrowed(mesh_)) =
        fvc::fluidShare(mesh_) * fvc::div(unprojected);
}

/// The divergence that the projection took from the velocity had a viscous stress, which is a
/// pressure too. The least mean viscosity of a cell's faces keeps it from overshooting.
template <int dim>
void DampedStep<dim>::afterPressure()
{
    const auto mu = fvc::interpolate(fluid_.cellMu);
    forEach(mesh_.cells(),
            [to = fields_.p.data(), removed = divergence_->data(), onFaces = bindAll(mu),
             s = mesh_.layout().strides()](Index c)
            {
                const auto leastAlong = [&](int d)
                { return std::min(onFaces[d](c), onFaces[d](c + s[d])); };
                double least = leastAlong(0);
                forDirections<dim - 1>([&](int d) { least = std::min(least, leastAlong(d + 1)); });
                to[c] -= least * removed[c];
            });
    fields_.p.updateHalo();
    divergence_.reset();
}

template <int dim>
void DampedStep<dim>::endAnyStep()
{
    if (!isUniform() && std::isfinite(fluid_.longestUndampedStep()))
    {
        findFaceResponse();
        drivenDivergence_ = divergenceDrivenBy(fields_.faceAcceleration());
    }
    hasFaceResponse_ = false;
}

} // namespace

template <int dim>
std::unique_ptr<StepKind<dim>> makeDampedStep(ProjectionFields<dim>& fields)
{
    return std::make_unique<DampedStep<dim>>(fields);
}

template std::unique_ptr<StepKind<2>> makeDampedStep(ProjectionFields<2>&);
template std::unique_ptr<StepKind<3>> makeDampedStep(ProjectionFields<3>&);

} // namespace meniscus
