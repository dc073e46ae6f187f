#include <meniscus/wetting/space/InterfaceStep3D.hpp>

namespace meniscus
{
namespace
{

/// A refit leaves a tenth of the error, and more at a contact line. One a step keeps up with the
/// flow. These are for the start: from planes, and without the walls.
constexpr int refitsAtStart = 30;
constexpr int freePasses = 4;

void refit(Interface3D& interface, Wetting3D& wetting)
{
    const Profile::Timer timer = interface.mesh().ranks().time("curvature");
    interface.hold();
    interface.fit(wetting.findAngles(interface));
    interface.finishFits();
}

void settle(Interface3D& interface, Wetting3D& wetting)
{
    for (int round = 0; round < refitsAtStart; ++round)
    {
        refit(interface, wetting);
        // Nothing has moved.
        for (Surfaces::Entry& entry : interface.surfaces().entries())
            entry.surface.travel = entry.surface.idleTurns = 0;
    }
}

} // namespace

void findGeometry(Interface3D& interface, Wetting3D& wetting)
{
    interface.guessSurfaces();
    settle(interface, wetting);
    // A pinned line starts from the angle that it has been given.
    if (wetting.hasStiffLines())
    {
        for (int pass = 0; pass < freePasses; ++pass)
        {
            interface.hold();
            interface.fit({});
        }
        for (Surfaces::Entry& entry : interface.surfaces().entries())
            entry.surface.walls = {};
        settle(interface, wetting);
    }
    wetting.curve(interface);
}

void advance(Interface3D& interface, Wetting3D& wetting, const FaceField<3>& phi,
             const Clock& clock, BasicPassenger<3>* passenger)
{
    const int rounds = interface.beginRounds(phi, clock.deltaT);
    wetting.beginStep({clock.time, clock.deltaT / rounds});
    for (int round = 0; round < rounds; ++round)
    {
        interface.sweepRound(phi, passenger);
        refit(interface, wetting);
    }
    wetting.curve(interface);
}

} // namespace meniscus
