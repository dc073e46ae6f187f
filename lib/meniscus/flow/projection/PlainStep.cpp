#include <meniscus/flow/projection/StepKind.hpp>

namespace meniscus
{
namespace
{

class PlainStep final : public StepKind
{
public:
    explicit PlainStep(ProjectionFields& fields) : fields_(fields) {}

    bool suits(double /*transportTime*/) const override { return true; }

    /// The old acceleration is taken out of the velocity, and the new forces go in.
    void predictFlux(const VectorField<2>& U, FaceField<2>& flux) override
    {
        const Fluid& fluid = fields_.fluid;
        fields_.stencils.findFlux(U,
                                  fields_.clock.deltaT *
                                      (fluid.specificVolume * fluid.force + fluid.drivingGravity -
                                       fvc::interpolate(fields_.acceleration)),
                                  flux);
    }

    /// The jump moves with the interface, cell by cell, which no extrapolation in time foresees.
    void beforePressure(const FaceField<2>& /*predicted*/) override
    {
        fields_.fluid.shiftPressure(fields_.p);
    }

private:
    ProjectionFields& fields_;
};

} // namespace

std::unique_ptr<StepKind> makePlainStep(ProjectionFields& fields)
{
    return std::make_unique<PlainStep>(fields);
}

} // namespace meniscus
