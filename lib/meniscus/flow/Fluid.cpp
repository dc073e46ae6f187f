#include <meniscus/flow/Fluid.hpp>
#include <meniscus/fv/Convection.hpp>

namespace meniscus
{
namespace
{

double readViscosity(const Dictionary& phase, double density)
{
    const std::optional<Value> kinematic = phase.find(kinematicViscosityKey);
    if (!kinematic)
        return phase[viscosityKey].nonNegative();
    if (phase.find(viscosityKey))
        kinematic->fail("and 'mu' are both given; keep one");
    return density * kinematic->nonNegative();
}

} // namespace

template <int dim>
BasicFluid<dim>::BasicFluid(Simulation& run, const BasicDomain<dim>& domain)
    : rho(domain.mesh()), mu(domain.mesh()), cellMu(domain.mesh()), specificVolume(domain.mesh()),
      force(FaceField<dim>::sparse(domain.mesh()))
{
    // For each cell, as measured. A mesh with solids has paid for some of it already.
    constexpr double bytesOnPlainMesh = 260;
    constexpr double bytesWithSolids = 120;
    // Of the time that momentum takes to diffuse over the mean of a cell and the passage.
    constexpr double viscousShare = 0.25;
    double diffusivity = 0;
    for (const std::string& name : domain.phases().names)
    {
        const Dictionary phase = run.dictionary().section(name);
        densities.push_back(phase[densityKey].positive());
        viscosities.push_back(readViscosity(phase, densities.back()));
        diffusivity = std::max(diffusivity, viscosities.back() / densities.back());
    }
    // Unlike fluids need coefficients in every cell, and the vectors of a Krylov method.
    if (densities.front() != densities.back() || viscosities.front() != viscosities.back())
        bytesPerCell_ = (domain.mesh().isPlain() ? bytesOnPlainMesh : bytesWithSolids) * dim / 2;
    domain.requireMemory(bytesPerCell_);
    rho = densities[0];
    mu = viscosities[0];
    cellMu = viscosities[0];
    specificVolume = 1 / densities[0];

    const Grid<dim>& grid = domain.mesh().grid();
    const Value given =
        dim == 2 ? run.dictionary()[gravityKey] : run.dictionary().get(gravityKey, "(0 0 0)");
    const Vector<dim> gravity = given.vector<dim>();
    if (grid.isAxisymmetric && gravity[0] != 0)
        given.fail("must lie along the axis of an axisymmetric case");
    for (int d = 0; d < dim; ++d)
        (grid.periodic[d] ? drivingGravity : potentialGravity)[d] = gravity[d];
    centre_ = 0.5 * (grid.origin + grid.lowerCorner(grid.cells));

    // Viscosity is implicit, but pressure and viscous stress are found in turn. With longer steps
    // than this the two lag each other, and a slow flow takes no fewer steps to settle.
    viscousStep_ =
        viscousShare * domain.mesh().finest().spacing * domain.passageWidth() / diffusivity;
    passageTime_ = square(domain.passageWidth()) / diffusivity;
}

template <int dim>
const CellValues<dim>* BasicFluid<dim>::steepDensity() const
{
    const auto [least, most] = std::ranges::minmax(densities);
    return most > largestContrast * least ? rho.varying() : nullptr;
}

template <int dim>
void BasicFluid<dim>::limitStep(StepLimit& limit) const
{
    limit.impose(viscousStep_, "viscosity");
}

template class BasicFluid<2>;
template class BasicFluid<3>;

} // namespace meniscus
