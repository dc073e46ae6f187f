#include <meniscus/wetting/WallCurve.hpp>

namespace meniscus
{

std::pair<WallCurve, double> WallCurve::abreast(const Mesh<2>& mesh, const WallSegment& home,
                                                const Point& dryward, double length)
{
    const double forwards = dot(dryward, home.tangent()) > 0 ? 1 : -1;
    const double way = length > 0 ? 1 : -1;
    WallSegment here = home;
    for (int steps = 0; steps < 2 && way * length > here.length() / 2; ++steps)
    {
        const int place = way * forwards > 0 ? here.next : here.previous;
        if (place < 0)
            break;
        WallSegment next = mesh.walls().segments[place];
        if (next.wall != here.wall || dot(next.normal, here.normal) < std::cos(20 * degree))
            break;
        // Its points are relative to its own cell, and it starts where this one ends.
        const Point shift = way * forwards > 0 ? here.to - next.from : here.from - next.to;
        next.from += shift;
        next.to += shift;
        length -= way * (here.length() + next.length()) / 2;
        here = next;
    }
    return {WallCurve(here, forwards * here.tangent()), length};
}

} // namespace meniscus
