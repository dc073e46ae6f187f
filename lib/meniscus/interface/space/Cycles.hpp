#pragma once

// What ends the cycles that a surface near a wall could go round for ever.

#include <meniscus/interface/space/Surfaces.hpp>

namespace meniscus
{

/// In 1/cells. The fits are the gradient of no energy, so a line may go round a cycle on a rough
/// wall. A cell that keeps swinging gains play, within which it takes its neighbours' curvature.
double playIn(const Surface& surface);

/// Takes the force's curvature less the neighbours', and the cell's alpha and fluid. As alpha goes
/// where it has not been, the swings are forgotten, so a line that moves on has no play.
void followRocking(Surface& surface, double departure, double alpha, double capacity);

/// At a wall, fits and small cells can also go round a cycle with no flow at all. This falls
/// from 1 to 0 as a surface turns further than the flow through its cell accounts for, and both
/// then leave it as it is.
double pliancyOf(const Surface& surface);

/// These two keep that account. The flow is in volumes of the cell's fluid.
void noteTurn(Surface& surface, const Point3D& nextNormal);
void noteFlow(Surface& surface, double volumes);

} // namespace meniscus
