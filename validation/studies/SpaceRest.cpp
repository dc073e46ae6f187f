// Contact lines in three dimensions come to rest, in cases that are drawn from seeds.

#include "Dice.hpp"
#include "RoughSlit.hpp"
#include "Study.hpp"

namespace meniscus::validation
{
namespace
{

/// Runs a case in 3-D with the overrides that each seed draws. One that still moves at its end runs
/// again for longer, which tells a slow relaxation from a cycle.
void reportRest(Study& study, const std::string& name, const std::string& noun,
                const std::function<Overrides(std::uint64_t)>& draw)
{
    constexpr double restingCa = 1e-4;
    const auto lateCaWith = [&](const Overrides& overrides)
    {
        const double speed = study.run(name, overrides)["CaLate"];
        return std::isnan(speed) ? INFINITY : speed;
    };
    Numbers speeds;
    Numbers laterSpeeds;
    for (int k = 0; k < int(study.mark(noun)); ++k)
    {
        Overrides overrides = draw(std::uint64_t(study.mark("firstSeed")) + k);
        speeds.push_back(lateCaWith(overrides));
        overrides.push_back(set("control.endTime", study.mark("longerTime")));
        const bool isMoving = speeds.back() > restingCa && std::isfinite(speeds.back());
        laterSpeeds.push_back(isMoving ? lateCaWith(overrides) : speeds.back());
    }
    study.header({noun, "share above Ca = 1e-4", "above 1e-5", "median Ca", "largest Ca",
                  "largest, after the longer runs"});
    study.row({std::to_string(speeds.size()),
               study.atMost(shareAbove(speeds, restingCa), study.mark("restless")),
               figure(shareAbove(speeds, 1e-5)), figure(medianOf(speeds)),
               figure(largestOf(speeds)), study.atMost(largestOf(laterSpeeds), restingCa)});
}

void spaceRoughWalls(Study& study)
{
    reportRest(study, "space/roughSlit", "slits",
               [](std::uint64_t seed) { return RoughSlit(seed).overridesInSpace(); });
}

void spaceLandings(Study& study)
{
    reportRest(study, "space/landing", "landings",
               [](std::uint64_t seed)
               {
                   // A flatter cap would reach the box's sides. The plate lies anywhere in the
                   // third layer of cells.
                   Dice dice(seed);
                   return Overrides{
                       set("solids.plate.contactAngle", dice.between(45, 150)),
                       fmt::format("solids.plate.point=(0 {} 0)", dice.between(1e-4, 1.5e-4))};
               });
}

const Registration<Study> landings{
    "spaceLandings", "Drops that land come to rest in 3-D.", {}, spaceLandings};
const Registration<Study> slits{
    "spaceRoughWalls", "Menisci come to rest between rough walls in 3-D.", {}, spaceRoughWalls};

} // namespace
} // namespace meniscus::validation
