// A drop is a body of one phase as the regions draw it. Solids play no part in its size, so the
// corner of a pore that a front happens to cut off is no drop.

#include <meniscus/cut/CellCutter.hpp>
#include <meniscus/flow/input/InputWarnings.hpp>
#include <meniscus/flow/input/ShapeSurvey.hpp>

#include <fmt/core.h>

#include <set>

namespace meniscus
{
namespace
{

/// A drop of just enough cells must not fall short by rounding.
constexpr double slack = 2e-3;

/// A short way through one phase, from the interface to where the phase ends.
struct Chord : Segment
{
    int region = 0;
    int phase = 0;
};

struct Drop
{
    double width;
    Chord chord;
};

/// The least and the largest distance between parallel tangents.
std::pair<double, double> widthsOf(const std::vector<Point>& outline)
{
    constexpr int directions = 36;
    std::vector<double> widths;
    for (int k = 0; k < directions; ++k)
    {
        const Point along = rotated({1, 0}, k * std::numbers::pi / directions);
        const auto [first, last] =
            std::ranges::minmax(outline, {}, [&](const Point& x) { return dot(x, along); });
        widths.push_back(dot(last - first, along));
    }
    return {std::ranges::min(widths), std::ranges::max(widths)};
}

class DropFinder
{
public:
    DropFinder(const Domain& domain, const InitialRegions& regions)
        : mesh_(domain.mesh()), regions_(regions), survey_(domain, regions.stack()),
          solids_(domain, stackOf(mesh_.walls().solids)),
          leastWidth_((1 - slack) * fewestCellsAcross * mesh_.finest().spacing)
    {
    }

    /// The same on all ranks.
    std::vector<Drop> smallDrops()
    {
        std::vector<Chord> chords;
        for (int r = 1; r <= regions_.count(); ++r)
            for (const RimPoint& point : rimOf(regions_.shapeOf(r), mesh_))
                addChordsFrom(point, r, chords);
        mesh_.ranks().gather(chords);
        std::ranges::sort(chords, {},
                          [](const Chord& chord) {
                              return std::tuple(-chord.length(), chord.from.components,
                                                chord.to.components, chord.region);
                          });
        std::vector<Drop> drops;
        for (const Chord& chord : chords)
            if (!explored_.contains({survey_.cellAt(chord.middle()), chord.phase}))
                if (const double width = widthOfBodyAt(chord); width < leastWidth_)
                    drops.push_back({width, chord});
        return drops;
    }

private:
    int phaseAt(const Point& x)
    {
        const int layer = survey_.layerAt(x);
        return layer < 0 ? -1 : regions_.phaseOf(layer);
    }

    Point endOfPhase(int phase, const Segment& path)
    {
        return path.at(survey_.reach(path, [&](const Point& x) { return phaseAt(x) == phase; }));
    }

    void addChordsFrom(const RimPoint& point, int region, std::vector<Chord>& chords)
    {
        if (phaseAt(point.inside) == phaseAt(point.outside) || solids_.layerAt(point.x) != 0)
            return;
        for (const auto& [start, way] : {std::pair(point.inside, -1), {point.outside, 1}})
        {
            const int phase = phaseAt(start);
            const Segment ray{start, start + way * leastWidth_ * point.normal};
            if (const Point end = endOfPhase(phase, ray);
                end != ray.at(1) && phaseAt((point.x + end) / 2) == phase)
                chords.push_back({{point.x, end}, region, phase});
        }
    }

    /// Floods the body on a lattice that suits the chord. Infinite if it is far larger than that.
    double widthOfBodyAt(const Chord& chord)
    {
        constexpr double stepsPerChord = 8;
        // Enough for a body sixty times as long as it is wide.
        constexpr std::size_t mostSamples = 4096;
        const double step = chord.length() / stepsPerChord;
        const auto placeOf = [&](const Coordinates<2>& at) {
            return chord.middle() + Point{step * at[0], step * at[1]};
        };
        std::vector<Coordinates<2>> body{{0, 0}};
        std::set<Coordinates<2>> seen{{0, 0}};
        std::vector<Segment> exits;
        for (std::size_t next = 0; next < body.size(); ++next)
        {
            const Coordinates<2> at = body[next];
            explored_.emplace(survey_.cellAt(placeOf(at)), chord.phase);
            if (body.size() > mostSamples)
                return INFINITY;
            for (int side = 0; side < 4; ++side)
            {
                Coordinates<2> near = at;
                near[directionOf(side)] += outwardSign(side);
                if (seen.contains(near))
                    continue;
                if (phaseAt(placeOf(near)) != chord.phase)
                    exits.push_back({placeOf(at), placeOf(near)});
                else
                    body.push_back(*seen.insert(near).first);
            }
        }

        std::vector<Point> outline;
        bool meetsSide = false;
        for (const Segment& exit : exits)
        {
            outline.push_back(endOfPhase(chord.phase, exit));
            meetsSide = meetsSide || survey_.sideBefore(exit.to);
        }
        // On a side, a film or a flat cap may well be thin.
        const auto [least, largest] = widthsOf(outline);
        return meetsSide ? largest : least;
    }

    const Mesh<2>& mesh_;
    const InitialRegions& regions_;
    ShapeSurvey survey_;
    ShapeSurvey solids_;
    double leastWidth_;
    /// The cells that a flood has reached, each with its phase.
    std::set<std::pair<Coordinates<2>, int>> explored_;
};

} // namespace

void warnOfSmallDrops(const Domain& domain, const InitialRegions& regions, const Log& log)
{
    const std::vector<Drop> drops = DropFinder(domain, regions).smallDrops();
    if (drops.empty())
        return;
    const auto& [width, chord] = *std::ranges::min_element(drops, {}, &Drop::width);
    // Rounding must not make it read as enough.
    constexpr double mostShown = fewestCellsAcross - 0.1;
    const Grid<2>& grid = domain.mesh().grid();
    const Dictionary& entry = regions.entryOf(chord.region);
    log.warn(
        entry.where(),
        fmt::format("'initial.{}' makes a drop or bubble of '{}' near ({:.4g} {:.4g}) that is "
                    "only {:.2g} cells across ({:.2g} m){}; {}, unless a length is not in metres",
                    entry.name(), domain.phases().names[chord.phase], chord.from[0], chord.from[1],
                    std::min(width / grid.spacing, mostShown), width,
                    drops.size() > 1 ? fmt::format(", the smallest of {}", drops.size()) : "",
                    adviceToResolve(width / grid.spacing, grid)));
}

} // namespace meniscus
