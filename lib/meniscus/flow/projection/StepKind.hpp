#pragma once

#include <meniscus/flow/projection/ProjectionFields.hpp>

namespace meniscus
{

/// One way to bring the forces on faces into a step of the velocity. The calls come in this order,
/// and are collective.
template <int dim>
class StepKind
{
public:
    virtual ~StepKind() = default;

    /// Whether to take this kind for a step in which the interface moves for this long.
    virtual bool suits(double transportTime) const = 0;

    /// Before the momentum equation: may change the acceleration that it gets.
    virtual void prepare() {}
    /// Sets the flux that the pressure is to free of divergence.
    virtual void predictFlux(const VectorField<dim>& U, FaceField<dim>& flux) = 0;
    /// Round the solve for the pressure.
    virtual void beforePressure(const FaceField<dim>& /*predicted*/) {}
    virtual void afterPressure() {}

    /// At the end of a step of any kind, since the next may be of this one.
    virtual void endAnyStep() {}
    virtual void keep(Archive& /*archive*/) {}
};

/// The forces act at once, after the momentum equation. It suits any step.
template <int dim>
std::unique_ptr<StepKind<dim>> makePlainStep(ProjectionFields<dim>& fields);

/// For a step that is longer than the forces allow undamped. The momentum equation gets the new
/// forces, so that viscosity acts on them, and the pressure is corrected in rotational form, so
/// that it keeps up with the viscous stress.
template <int dim>
std::unique_ptr<StepKind<dim>> makeDampedStep(ProjectionFields<dim>& fields);

} // namespace meniscus
