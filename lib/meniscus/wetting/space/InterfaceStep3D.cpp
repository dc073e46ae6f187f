#include <meniscus/wetting/space/InterfaceStep3D.hpp>

namespace meniscus
{
namespace
{

/// A pass of holding and fitting leaves about a tenth of the error. What the last leaves lags
/// behind the flow, and would feed the shortest waves if it were more than a hundredth.
constexpr int passesOfStep = 2;
/// At the start, from planes; and without the walls.
constexpr int refitsAtStart = 8;
constexpr int freePasses = 4;

void refit(Interface3D& interface, Wetting3D& wetting)
{
    const Profile::Timer timer = interface.mesh().ranks().time("curvature");
    interface.hold();
    const std::vector<WallAngle> angles = wetting.findAngles(interface);
    interface.fit(angles);
    for (int pass = 1; pass < passesOfStep; ++pass)
    {
        interface.hold();
        interface.fit(angles);
    }
    interface.finishFits();
}

void settle(Interface3D& interface, Wetting3D& wetting)
{
    for (int round = 0; round < refitsAtStart; ++round)
    {
        refit(interface, wetting);
        // Nothing has moved.
        for (Surfaces::Entry& entry : interface.surfaces().entries())
            entry.surface.travel = 0;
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
