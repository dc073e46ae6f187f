#include <meniscus/flow/boundaries/BoundaryKind.hpp>
#include <meniscus/flow/boundaries/Rims.hpp>

#include <algorithm>

namespace meniscus
{
namespace
{

constexpr Key velocityKey{"U", "the velocity; each component may be an expression", "m/s"};
constexpr Key pressureKey{"p", "the physical pressure; may be an expression", "kg/m/s^2", "0"};

template <int dim>
BasicBoundary<dim> makeVelocity(const Dictionary& dictionary, int /*side*/,
                                const PhaseNames& phases)
{
    BasicBoundary<dim> side;
    std::ranges::transform(dictionary[velocityKey].formulas<dim>(), side.velocity.begin(),
                           SideCondition::fixedValue);
    side.inflow = phases.read(dictionary, phases.last());
    return side;
}

template <int dim>
BasicBoundary<dim> makePressure(const Dictionary& dictionary, int /*side*/,
                                const PhaseNames& phases)
{
    return {.pressure = dictionary[pressureKey].formula(),
            .inflow = phases.read(dictionary, phases.last())};
}

const BoundaryKind velocity{"velocity",
                            "An inlet or outlet with a given velocity.",
                            {velocityKey, phaseKey},
                            makeVelocity<2>,
                            makeVelocity<3>};
const BoundaryKind pressure{"pressure",
                            "An opening at a given pressure.",
                            {pressureKey, phaseKey, rimKey},
                            makePressure<2>,
                            makePressure<3>};

} // namespace
} // namespace meniscus
