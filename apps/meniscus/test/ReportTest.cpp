#include "Browser.hpp"
#include "Shell.hpp"

#include <meniscus/study/Report.hpp>

using namespace meniscus::testing;

namespace
{

/// Says what the page shows, once its own scripts have run.
constexpr std::string_view inspector = R"js(
const shapes = Chart.getChart("shapes");
const run = JSON.parse(document.getElementById("data").textContent).runs[0];
const colourAt = (x, y) => [...shapes.ctx.getImageData(shapes.scales.x.getPixelForValue(x), shapes.scales.y.getPixelForValue(y), 1, 1).data];
const perMetre = (axis) => Math.abs(axis.getPixelForValue(1) - axis.getPixelForValue(0));
const snapshot = () => shapes.canvas.toDataURL();
const picture = snapshot();
const asked = ask();

// The test turns the film's clock itself.
let tick = null;
window.setInterval = (action) => { tick = action; return 1; };
window.clearInterval = () => { tick = null; };
const [slider, play] = ["time", "play"].map((id) => document.getElementById(id));
const film = [];
play.click();
for (let k = 0; k < 3; ++k, tick())
    film.push({ frame: Number(slider.value), button: play.textContent, isNew: snapshot() !== picture });
play.click();
film.push({ isStopped: tick === null, button: play.textContent });

slider.value = 0;
slider.dispatchEvent(new Event("input"));
const plots = Object.values(Chart.instances).filter((chart) => chart !== shapes);
const facts = {
    aspect: perMetre(shapes.scales.x) / perMetre(shapes.scales.y),
    sliderMoves: picture !== snapshot(),
    film, asked,
    axes: [shapes.scales.x.options.title.text, shapes.scales.x.min, shapes.scales.x.max],
    plots: plots.map((chart) => [chart.canvas.ariaLabel, chart.scales.x.options.title.text,
        chart.scales.y.options.title.text, chart.scales.y.type, ...chart.data.datasets.map((set) => set.label)].join("|")).join("\n"),
    text: document.body.innerText,
    bold: document.querySelectorAll("b").length,
    best: document.querySelectorAll("td.best").length,
    fetched: performance.getEntriesByType("resource").length};
)js";

/// `question` is the body of a function, which runs while the page is as it opened. Unless the
/// picture `changes` in time, frames may look alike.
nlohmann::json factsOf(const TemporaryFolder& folder, const std::string& question = "",
                       bool changes = true)
{
    nlohmann::json facts =
        answerOfReport(folder, fmt::format("function ask() {{ {} }}\n{}", question, inspector));
    BOOST_TEST(std::abs(facts["aspect"].get<double>() - 1) < 0.01);
    BOOST_TEST((facts["sliderMoves"].get<bool>() || !changes));
    const nlohmann::json& film = facts["film"];
    BOOST_TEST(
        (film[0]["frame"] == 0 && film[1]["frame"] > 0 && film[2]["frame"] > film[1]["frame"]),
        film);
    BOOST_TEST((film[2]["button"] == "Pause" && (film[2]["isNew"] == true || !changes)), film);
    BOOST_TEST((film[3]["button"] == "Play" && film[3]["isStopped"] == true), film);
    BOOST_TEST(facts["bold"] == 0);
    BOOST_TEST(facts["fetched"] == 0);
    return facts;
}

/// Whether two colours look alike.
bool isNear(const nlohmann::json& colour, const nlohmann::json& other)
{
    return std::ranges::all_of(
        std::array{0, 1, 2},
        [&](int c) { return std::abs(colour[c].get<double>() - other[c].get<double>()) < 12; });
}

const nlohmann::json solidGrey{196, 192, 184};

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
    BOOST_TEST(mentions(facts["text"], {"<b>case", "radiusError", "fittedRadiusError", " m²",
                                        "a drop at rest on a plane", "exact shape is dashed"}));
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
                                         "Fitted radius error against resolution|",
                                         "Shape error against cost|time in the loop (s)|",
                                         "logarithmic|HHF, (16 16)|"}));
}

BOOST_FIXTURE_TEST_CASE(aRoundDropIsMirroredAndHasUnitsThatSuitIt, Shell)
{
    folder.write("caseDict", R"(mesh { size (60e-6 120e-6); cells (24 48); }
        phases (oil water); "oil|water" { rho 1000; mu 0.01; } sigma 0.03;
        boundaries { ".*" { type wall; } left { type axis; } }
        initial { drop { shape circle; centre (0 40e-6); radius 30e-6; } }
        control { endTime 2e-5; })");
    BOOST_TEST((*this)("run .") == 0, output);
    const nlohmann::json facts = factsOf(folder, R"js(
        const places = () => [colourAt(15, 40), colourAt(-15, 40), colourAt(-15, 100)];
        document.getElementById("pressure").click();
        const pressures = places();
        document.getElementById("phases").click();
        const p = valuesOf(run.frames.at(-1).pressure);
        return { pressures, phases: places(), jump: p[16 * 24 + 3] - p[44 * 24 + 20],
                 ends: [fields.pressure.stops.at(-1), fields.pressure.stops[0]] };)js");
    BOOST_TEST(facts["axes"][0] == "x (µm)");
    BOOST_TEST(std::abs(facts["axes"][1].get<double>() + 60) < 1e-9);
    BOOST_TEST(mentions(facts["text"], {"e-13 m³", "2.5 µm", "20 µs", "mirrored"}));
    BOOST_TEST(mentions(facts["plots"], {"time (µs)", "pMax − pMin (Pa)", "energy (pJ)"}));

    const nlohmann::json& asked = facts["asked"];
    BOOST_TEST(std::abs(asked["jump"].get<double>() / (2 * 0.03 / 30e-6) - 1) < 0.01);
    for (const int k : {0, 1, 2})
    {
        BOOST_TEST(isNear(asked["pressures"][k], asked["ends"][k / 2]), asked);
        BOOST_TEST(isNear(asked["phases"][k], {255, 255, 255}) == (k == 2), asked);
    }
}

BOOST_FIXTURE_TEST_CASE(oneFluidOnTwoRanksHasItsSpeedInColour, Shell)
{
    // Blocks of two cells, which do not divide the mesh. The shear flow is steady from the start.
    folder.write("caseDict",
                 R"case(application singlePhaseFlow;
        mesh { size (2.01 1.51); cells (201 151); }
        phases oil; oil { rho 1; mu 1; } initial { U ("max(0, y - 0.51)" 0); }
        boundaries { "left|right" { type periodic; } bottom { type wall; } top { type wall; U 1; } }
        solids { bed { shape halfPlane; point (0 0.51); normal (0 1); } }
        control { endTime 1; maxSteps 6; })case");
    BOOST_TEST((*this)("run .", twoRanks) == 0, output);
    const nlohmann::json asked = factsOf(folder, R"js(
        const map = run.frames.at(-1).speed;
        const misses = valuesOf(map).map((speed, k) => {
            const y = 0.02 * Math.floor(k / map.size[0]) + 0.01;
            return y > 0.52 && y < 1.5 ? Math.abs(speed - (y - 0.51)) : 0;
        });
        return { size: map.size, miss: largestOf([...misses]), bed: colourAt(1, 0.45), slow: colourAt(1.9, 0.81),
                 expected: colourOf(0.3, { field: "speed", low: 0, high: 1 }) };)js",
                                         false)["asked"];
    BOOST_TEST((asked["size"] == nlohmann::json{101, 76}));
    BOOST_TEST(asked["miss"].get<double>() < 0.003);
    BOOST_TEST(isNear(asked["bed"], solidGrey), asked);
    BOOST_TEST(isNear(asked["slow"], asked["expected"]), asked);
}

BOOST_FIXTURE_TEST_CASE(longOutlinesAreTracedFromHeatmaps, Shell)
{
    folder.write("caseDict", R"case(application advection; streamFunction "0";
        mesh { size (1 1); cells (380 380); } phases (oil water); boundaries { ".*" { type wall; } }
        solids { grains { shape expression; levelSet "0.5 - sin(20*pi*x)*sin(20*pi*y)"; } }
        initial { layers { shape expression; levelSet "-sin(4*pi*y + 0.3*x)"; } }
        control { endTime 1; maxDeltaT 0.25; })case");
    BOOST_TEST((*this)("run .") == 0, output);
    BOOST_TEST(folder.read("results/report.html").size() < 600'000U);
    const nlohmann::json asked = factsOf(folder, R"js(
        document.getElementById("phases").click();
        return { isTraced: Boolean(run.fluidShare && run.frames[0].share),
                 colours: [colourAt(0.125, 0.125), colourAt(0.175, 0.125), colourAt(0.125, 0.375)] };)js",
                                         false)["asked"];
    BOOST_TEST(asked["isTraced"] == true);
    BOOST_TEST(isNear(asked["colours"][0], solidGrey), asked);
    BOOST_TEST(isNear(asked["colours"][1], {185, 220, 242}), asked);
    BOOST_TEST(isNear(asked["colours"][2], {255, 255, 255}), asked);
}

BOOST_FIXTURE_TEST_CASE(aResumedRunHasTheReportOfAnUnbrokenOne, Shell)
{
    const std::string run = "run . --set 'mesh.cells=(32 32)' --resume --set control.maxSteps=";
    for (const char* rest : {"150 -o whole", "75 -o parts", "150 -o parts"})
        BOOST_TEST((*this)(run + rest) == 0, output);
    const auto whole = meniscus::readReport(folder / "whole")["runs"];
    BOOST_TEST(whole[0]["frames"][1]["speed"].is_object());
    BOOST_TEST((whole == meniscus::readReport(folder / "parts")["runs"]));
}

BOOST_AUTO_TEST_CASE(aLargeReportIsThinnedAndKeepsItsEnds)
{
    nlohmann::ordered_json run;
    for (int time = 0; time < 1000; ++time)
    {
        run["frames"].push_back({{"time", time}, {"phase", std::vector(200, 100000)}});
        for (const char* column : {"time", "maxU"})
            run["history"][column].push_back(time + 1 / 3.0);
        for (int line = 0; line < 3; ++line)
            run["contacts"]["bottom"].push_back({time, line, 0, 90});
    }
    const TemporaryFolder folder;
    meniscus::writeReport(folder / "", {{"runs", std::vector(48, run)}});
    BOOST_TEST(folder.read("report.html").size() < 5'300'000U);
    const auto kept = meniscus::readReport(folder / "")["runs"][47];
    BOOST_TEST(kept["frames"].size() > 20U);
    BOOST_TEST((kept["frames"].front()["time"] == 0 && kept["frames"].back()["time"] == 999));
    BOOST_TEST(kept["history"]["time"].size() < 1000U);
    BOOST_TEST((kept["history"]["time"] == kept["history"]["maxU"]));
    // All lines of a time stay or go together.
    BOOST_TEST(kept["contacts"]["bottom"].size() < 3000U);
    for (int k = 0; const auto& row : kept["contacts"]["bottom"])
        BOOST_TEST((row[1] == k++ % 3));
}
