#include "Study.hpp"

namespace meniscus::validation
{

namespace
{

void roundDrops(Study& study)
{
    const Numbers angles = study.marks("angles");
    study.header(titled({"radius error"}, angles, "°"));
    for (const bool isSolid : {false, true})
    {
        Study::Cells cells{isSolid ? "on a solid" : "on a side"};
        for (const double angle : angles)
        {
            Overrides overrides{set("theta", angle)};
            if (isSolid)
                overrides.insert(overrides.end(),
                                 {"mesh={origin (0 -0.074); size (1.25 1); cells (40 32);}",
                                  "solids.floor={shape halfPlane; point (0 0); normal (0 1); slip "
                                  "free; contactAngle $theta;}"});
            cells.push_back(study.atMost(study.run("roundDrop", overrides)["radiusError"],
                                         study.mark("radiusError")));
        }
        study.row(cells);
    }
}

const Registration<Study> registration{
    "roundDrops", "Axisymmetric drops at rest on a wall.", {}, roundDrops};

} // namespace

} // namespace meniscus::validation
