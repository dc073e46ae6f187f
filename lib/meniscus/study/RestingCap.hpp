#pragma once

#include <meniscus/study/Contacts3D.hpp>
#include <meniscus/study/KnownSolution.hpp>

namespace meniscus
{

/// Whether surface tension and constant angles alone act on a 3-D run.
bool isLeftToTension(const Simulation& run);

/// The sphere or spherical cap that one body comes to rest as, in a run that is left to tension.
/// `volume` is the first phase's. Empty unless the body is free or on one plane, ball or bowl,
/// whole or cut by mirrors, with nothing else in the way. Collective.
std::optional<ExactState> restingCap(const Simulation& run, const Contacts3D& contacts,
                                     double volume);

} // namespace meniscus
