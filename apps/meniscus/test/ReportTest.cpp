#include "Shell.hpp"

#include <boost/algorithm/string/replace.hpp>

using namespace meniscus::testing;

namespace
{

/// Says what the page shows, once its own scripts have run.
constexpr std::string_view inspector = R"js(<script>
const shapes = Chart.getChart("shapes");
const perMetre = (axis) => Math.abs(axis.getPixelForValue(1) - axis.getPixelForValue(0));
const picture = shapes.canvas.toDataURL();
const slider = document.getElementById("time");
slider.value = 0;
slider.dispatchEvent(new Event("input"));
const plots = Object.values(Chart.instances).filter((chart) => chart !== shapes);
const facts = {
    aspect: perMetre(shapes.scales.x) / perMetre(shapes.scales.y),
    sliderMoves: picture !== shapes.canvas.toDataURL(),
    plots: plots.map((chart) => [chart.canvas.ariaLabel, chart.scales.x.options.title.text,
        chart.scales.y.options.title.text, chart.scales.y.type, ...chart.data.datasets.map((set) => set.label)].join("|")).join("\n"),
    text: document.body.innerText,
    bold: document.querySelectorAll("b").length,
    best: document.querySelectorAll("td.best").length,
    fetched: performance.getEntriesByType("resource").length};
document.documentElement.textContent = JSON.stringify(facts).replaceAll("<", "\\u003c").replaceAll(">", "\\u003e");
</script></body>)js";

nlohmann::json factsOf(const TemporaryFolder& folder)
{
    folder.write("page.html", boost::replace_last_copy(folder.read("results/report.html"),
                                                       "</body>", inspector));
    const std::string command =
        fmt::format("cd '{}' && chromium --headless --disable-gpu --disable-quic --no-first-run "
                    "--disable-background-networking "
                    "--disable-component-update --disable-sync {} --user-data-dir=profile "
                    "--dump-dom page.html > dom 2> errors",
                    (folder / "").string(), geteuid() == 0 ? "--no-sandbox" : "");
    BOOST_REQUIRE_MESSAGE(std::system(command.c_str()) == 0, folder.read("errors"));
    const std::string dom = folder.read("dom");
    const std::size_t start = dom.find("{\"aspect\"");
    BOOST_REQUIRE_MESSAGE(start != std::string::npos, "the page's scripts failed");
    nlohmann::json facts = nlohmann::json::parse(dom.substr(start, dom.rfind('}') + 1 - start));
    BOOST_TEST(std::abs(facts["aspect"].get<double>() - 1) < 0.01);
    BOOST_TEST(facts["sliderMoves"].get<bool>());
    BOOST_TEST(facts["bold"] == 0);
    BOOST_TEST(facts["fetched"] == 0);
    return facts;
}

} // namespace

BOOST_FIXTURE_TEST_CASE(aRunsReportDrawsItselfAndNamesStayText, Shell)
{
    folder.write("<b>case",
                 folder.read("caseDict") +
                     R"(probes { "<b>" (0.1 0.1); "</script>" (0.2 0.1); "=1+1" (0.3 0.1); })");
    BOOST_TEST(
        (*this)(
            "run '<b>case' --set control.endTime=2 --set 'mesh={size (2 1); cells (32 16);}'") == 0,
        output);
    BOOST_TEST(mentions(folder.read("results/history.csv"), {",<b>.p,", ",'=1+1.p,"}));
    const nlohmann::json facts = factsOf(folder);
    BOOST_TEST(mentions(facts["text"], {"<b>case", "radiusError", "a drop at rest on a plane",
                                        "exact shape is dashed"}));
    BOOST_TEST(
        mentions(facts["plots"], {"Capillary number|time (s)|largest Ca = μ |U| / σ|logarithmic",
                                  "Volume drift|", "x (m)|linear|bottom", "angle (degrees)",
                                  "p (Pa)|linear|<b>.p|</script>.p|=1+1.p"}));
}

BOOST_FIXTURE_TEST_CASE(aComparisonsReportPlotsErrorsAgainstResolutionAndCost, Shell)
{
    BOOST_TEST((*this)("compare . --set control.endTime=1 --vary 'schemes.wetting=HHF,arc,\"<b>\"' "
                       "--vary 'mesh.cells=(16 16),(32 32)'") == 0);
    const nlohmann::json facts = factsOf(folder);
    BOOST_TEST(mentions(facts["text"], {"\"<b>\"", "failed", "Observed orders"}));
    BOOST_TEST(facts["best"] >= 4);
    BOOST_TEST(mentions(facts["plots"], {"Radius error against resolution|cell size (m)|relative "
                                         "error of the radius|logarithmic|HHF|arc",
                                         "Shape error against cost|time in the loop (s)|",
                                         "logarithmic|HHF, (16 16)|"}));
}
