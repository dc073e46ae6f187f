#include "Study.hpp"

#include <boost/math/statistics/linear_regression.hpp>

namespace meniscus::validation
{

namespace
{

/// The circle that fits the interface away from the wall, as the rivals' own programs were judged.
void fitCircle(const CaseRun& run, Record& record)
{
    // With its centre at (0, c), a circle has x^2 + y^2 = 2 c y + k: a straight line in y.
    const Mesh<2>& mesh = run.mesh();
    Numbers heights;
    Numbers squares;
    for (const Piece& piece : gatherInterface(run.simulation().outputs()))
        if (const Point x = piece.segment.middle();
            mesh.walls().solids[0].shape->distance(x) > 2 * mesh.spacing())
        {
            heights.push_back(x[1]);
            squares.push_back(dot(x, x));
        }
    const auto [k, slope] =
        boost::math::statistics::simple_ordinary_least_squares(heights, squares);
    record.add("fittedError",
               std::abs(std::sqrt(k + square(slope / 2)) / record["exactRadius"] - 1));
}

void rivals(Study& study)
{
    study.header({"model", "angle", "radius error, fitted", "the authors' program",
                  "radius error, from curvature", "Ca left", "volume drift"});
    const Numbers angles = study.marks("angles");
    for (const std::string& model : study.words("models"))
        for (std::size_t i = 0; i < angles.size(); ++i)
        {
            Overrides overrides{set("schemes.wetting", model), set("theta", angles[i]),
                                "control.endTime=12"};
            if (model == "Brackbill")
                overrides.emplace_back("schemes.interface=THINC");
            const Record& run = study.run("dropOnCylinder", overrides, {"fit", nullptr, fitCircle});
            const bool isJudged = model == "Huang" || model == "Tavares";
            const double theirs = isJudged ? study.marks("radiusErrorOf" + model).at(i) : 0;
            const auto judged = [&](double error)
            {
                return isJudged
                           ? study.atMost(error, std::max(2 * theirs, study.mark("radiusError")))
                           : figure(error);
            };
            study.row({fmt::format("`{}`", model), degrees(angles[i]), judged(run["fittedError"]),
                       isJudged ? figure(theirs) : "", judged(run["radiusError"]),
                       figure(run["CaLeft"]), figure(run["drift"])});
        }
}

const Registration<Study> registration{
    "rivals", "Every model for solids, on the cylinder.", {}, rivals};

} // namespace

} // namespace meniscus::validation
