#pragma once

#include <meniscus/flow/IncompressibleFlow.hpp>
#include <meniscus/flow/Mixture.hpp>

namespace meniscus
{

/// The parts of a flow by its dimension, for a solver that is written once for both.
template <int dim>
struct FlowParts;

template <>
struct FlowParts<2>
{
    using Domain = meniscus::Domain;
    using Phases = TwoPhases;
    using Mixture = meniscus::Mixture;
    using Flow = IncompressibleFlow;
};

template <>
struct FlowParts<3>
{
    using Domain = Domain3D;
    using Phases = TwoPhases3D;
    using Mixture = Mixture3D;
    using Flow = IncompressibleFlow3D;
};

} // namespace meniscus
