#include "CapOnSlope.hpp"
#include "Study.hpp"

namespace meniscus::validation
{

namespace
{

const Record& startWith(Study& study, const std::string& model, const CapOnSlope& cap,
                        Overrides overrides = {})
{
    std::ranges::copy(cap.overrides(), std::back_inserter(overrides));
    overrides.push_back(set("schemes.wetting", model));
    return study.run("dropOnIncline", overrides,
                     {"curvature", nullptr,
                      [cap](const CaseRun& run, Record& record)
                      {
                          const auto [anywhere, atLines] = cap.curvatureErrors(run);
                          record.add("anywhere", anywhere);
                          record.add("atLines", atLines);
                      }});
}

void curvatureAtWalls(Study& study)
{
    const Numbers counts = study.marks("cells");
    Study::Cells titles = titled(
        {"model", "exact caps: any cell", "ellipses, contact-line cell; cells a side:"}, counts);
    titles.emplace_back("order");
    study.header(titles);
    for (const std::string& model : study.words("models"))
    {
        Numbers ofCaps;
        for (int n = 0; n < study.mark("caps"); ++n)
            ofCaps.push_back(startWith(study, model, CapOnSlope::circle(n))["anywhere"]);
        const bool isJudged = model == "arc";
        Study::Cells cells{fmt::format("`{}`", model),
                           isJudged ? study.atMost(largestOf(ofCaps), study.mark("error"))
                                    : figure(largestOf(ofCaps)),
                           ""};
        Numbers largest;
        for (const double count : counts)
        {
            Numbers errors;
            for (int n = 0; n < study.mark("ellipses"); ++n)
            {
                CapOnSlope cap = CapOnSlope::circle(n);
                cap = {30 + (cap.degrees - 10) * 0.75, cap.slope, cap.foot, 0.4, 0.3};
                errors.push_back(startWith(study, model, cap,
                                           {set("mesh.cells", Point{count, count})})["atLines"]);
            }
            cells.push_back(figure(largest.emplace_back(largestOf(errors))));
        }
        cells.push_back(isJudged ? study.atLeast(orderOver(counts, largest), study.mark("order"))
                                 : figure(orderOver(counts, largest)));
        study.row(cells);
    }
}

const Registration<Study> registration{
    "curvatureAtWalls", "The curvature of exact shapes on plane walls.", {}, curvatureAtWalls};

} // namespace

} // namespace meniscus::validation
