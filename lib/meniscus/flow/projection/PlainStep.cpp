#include <meniscus/flow/projection/StepKind.hpp>

namespace meniscus
{
namespace
{

template <int dim>
class PlainStep final : public StepKind<dim>
{
public:
    explicit PlainStep(ProjectionFields<dim>& fields) : fields_(fields) {}

    bool suits(double /*transportTime*/) const override { return true; }

    /// The old acceleration is taken out of the velocity, and the new forces go in.
    void predictFlux(const VectorField<dim>& U, FaceField<dim>& flux) override
    {
        const BasicFluid<dim>& fluid = fields_.fluid;
        fields_.stencils.findFlux(U,
                                  fields_.clock.deltaT *
                                      (fluid.specificVolume * fluid.force + fluid.drivingGravity -
                                       fvc::interpolate(fields_.acceleration)),
                                  flux);
    }

    /// The jump moves with the interface, cell by cell, which no extrapolation in time foresees.
    void beforePressure(const FaceField<dim>& /*predicted*/) override
    {
        fields_.fluid.shiftPressure(fields_.p);
    }

private:
    ProjectionFields<dim>& fields_;
};

} // namespace

template <int dim>
std::unique_ptr<StepKind<dim>> makePlainStep(ProjectionFields<dim>& fields)
{
    return std::make_unique<PlainStep<dim>>(fields);
}

template std::unique_ptr<StepKind<2>> makePlainStep(ProjectionFields<2>&);
template std::unique_ptr<StepKind<3>> makePlainStep(ProjectionFields<3>&);

} // namespace meniscus
