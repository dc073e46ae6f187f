#include "Browser.hpp"
#include "Shell.hpp"

#include <meniscus/study/Report.hpp>

using namespace meniscus::testing;

namespace
{

/// A quarter of a drop in a bowl, whose wall hides it.
struct BowlShell : Shell
{
    BowlShell()
    {
        folder.write("caseDict", R"(mesh { size (1 2 1); cells (10 20 10); }
            phases (water air); "water|air" { rho 1; mu 0.04; } sigma 0.1;
            boundaries { ".*" { type wall; } "left|back" { type symmetry; } }
            solids { "<b>" { shape sphere; centre (0 1 0); radius 0.93; invert yes; contactAngle 70; } }
            initial { drop { shape sphere; centre (0 0.1 0); radius 0.7; } }
            control { endTime 10; maxSteps 6; })");
    }

    nlohmann::ordered_json runIn(const std::string& results) const
    {
        return meniscus::readReport(folder / results)["runs"][0];
    }
};

constexpr std::string_view tools = R"js(
const element = (id) => document.getElementById(id);
const run = JSON.parse(element("data").textContent).runs[0];
const slide = (id, value) => Object.assign(element(id), { value }).dispatchEvent(new Event("input"));
const changes = (id, action) => { const before = element(id).toDataURL(); action(); return element(id).toDataURL() !== before; };
const colourAt = (id, x, y) => { const { ctx, scales } = Chart.getChart(id);
    return [...ctx.getImageData(scales.x.getPixelForValue(x), scales.y.getPixelForValue(y), 1, 1).data].slice(0, 3); };
const cornersOf = (code) => { const { corners } = trianglesOf(code);
    return Array.from({ length: corners.length / 3 }, (_, k) => corners.slice(3 * k, 3 * k + 3)); };
const facts = { text: document.body.innerText, bold: document.querySelectorAll("b").length,
    plots: Object.values(Chart.instances).map((chart) => [chart.canvas.ariaLabel, ...chart.data.datasets.map((set) => set.label)].join("|")).join("\n") };
)js";

constexpr std::string_view softwareWebGL = "--use-angle=swiftshader --enable-unsafe-swiftshader";
constexpr std::string_view noWebGL = "--disable-gpu --disable-3d-apis";

nlohmann::json factsOf3D(const TemporaryFolder& folder, std::string_view graphics,
                         const std::string& script)
{
    return answerOfReport(folder, std::string(tools) + script, graphics);
}

} // namespace

BOOST_FIXTURE_TEST_CASE(aViewInSpaceTurnsZoomsAndSeesPastWalls, BowlShell)
{
    BOOST_TEST((*this)("run .") == 0, output);
    BOOST_TEST(mentions(output, {"a drop at rest in a bowl: radius error"}));
    const nlohmann::json facts = factsOf3D(folder, softwareWebGL, R"js(
        const view = element("surfaces");
        const bluePixels = () => {
            const ctx = Object.assign(document.createElement("canvas"), { width: view.width, height: view.height }).getContext("2d");
            ctx.drawImage(view, 0, 0);
            return ctx.getImageData(0, 0, view.width, view.height).data.filter((red, k, all) => k % 4 === 0 && all[k + 2] > red + 20).length;
        };
        const mouse = (type, clientX) => view.dispatchEvent(new MouseEvent(type, { clientX, bubbles: true }));
        facts.seenThrough = bluePixels();
        slide("opacity", 1);
        facts.hidden = bluePixels();
        slide("cut", 1);
        facts.laidOpen = bluePixels();
        facts.responds = [() => slide("time", 0), () => view.dispatchEvent(new WheelEvent("wheel", { deltaY: -1 })),
            () => { mouse("mousedown", 0); mouse("mousemove", 60); mouse("mouseup", 60); }].map((action) => changes("surfaces", action));
        facts.offDrop = largestOf(cornersOf(run.frames[0].surface).map(([x, y, z]) => Math.hypot(x, y - 1, z) - 7));
        facts.offBowl = largestOf(cornersOf(run.wallSurface).map(([x, y, z]) => Math.hypot(x, y - 10, z) - 9.3));
        facts.fetched = performance.getEntriesByType("resource").length;)js");
    BOOST_TEST(facts["seenThrough"] > 5000);
    BOOST_TEST(facts["hidden"] < 500);
    BOOST_TEST(facts["laidOpen"] > 5000);
    BOOST_TEST(facts["responds"] == nlohmann::json({true, true, true}));
    BOOST_TEST(facts["offDrop"] < 0.25);
    BOOST_TEST(facts["offBowl"] < 0.05);
    BOOST_TEST((facts["bold"] == 0 && facts["fetched"] == 0));
    BOOST_TEST(
        mentions(facts["plots"], {"Contact lines: length|<b>", "Contact angle|<b>", "<b>.Fz"}));
}

BOOST_FIXTURE_TEST_CASE(slicesNeedNoWebGL, BowlShell)
{
    BOOST_TEST((*this)("run .") == 0, output);
    const nlohmann::json facts = factsOf3D(folder, noWebGL, R"js(
        facts.responds = [() => element("pressure").click(), () => slide("time", 0)].map((action) => changes("slice-xy", action));
        element("phases").click();
        element("normal-x").click();
        facts.colours = [[0.2, 0.4], [0.2, 1.5], [0.9, 1.9]].map(([z, y]) => colourAt("slice-zy", z, y).join());
        facts.shown = ["slice-zy", "slice-xz", "slice-xy"].map((id) => element(id).offsetWidth > 0);)js");
    BOOST_TEST(mentions(facts["text"], {"no WebGL", "z = 50 mm", "exact shape is dashed"}));
    BOOST_TEST(facts["responds"] == nlohmann::json({true, true}));
    BOOST_TEST(facts["colours"] == nlohmann::json({"185,220,242", "255,255,255", "196,192,184"}));
    BOOST_TEST(facts["shown"] == nlohmann::json({true, false, false}));
}

BOOST_FIXTURE_TEST_CASE(picturesInSpaceOutliveACheckpointAndIgnoreRanks, BowlShell)
{
    BOOST_TEST((*this)("run . -o whole") == 0, output);
    BOOST_TEST((*this)("run . --set control.maxSteps=3") == 0, output);
    BOOST_TEST((*this)("run . --resume") == 0, output);
    BOOST_TEST((*this)("run . -o shared", twoRanks) == 0, output);
    const auto whole = runIn("whole");
    BOOST_TEST(whole["frames"].size() == 7);
    BOOST_TEST((runIn("results") == whole));
    const auto shared = runIn("shared");
    BOOST_TEST((shared["wallSurface"] == whole["wallSurface"]));
    BOOST_TEST((shared["slices"] == whole["slices"]));
    // Later ones differ by the solvers' tolerance.
    BOOST_TEST((shared["frames"][0]["surface"] == whole["frames"][0]["surface"]));
    BOOST_TEST(shared["contacts"]["<b>"][0] == whole["contacts"]["<b>"][0]);
}

BOOST_FIXTURE_TEST_CASE(aComparisonInSpaceOverlaysSlicesAndRefusesFlatModels, BowlShell)
{
    BOOST_TEST((*this)("compare . --vary schemes.wetting=arc,Brackbill,Huang") == 0, output);
    const nlohmann::json facts = factsOf3D(folder, noWebGL, R"js(
        facts.hides = changes("slice-xy", () => [...document.querySelectorAll(".choices input")].at(-1).click());)js");
    BOOST_TEST(mentions(facts["text"], {"Huang, which works only in 2-D", "Runs drawn"}));
    BOOST_TEST(mentions(facts["plots"], {"Fitted radius error against cost|arc|Brackbill"}));
    BOOST_TEST(facts["hides"] == true);
    BOOST_TEST(!mentions(folder.read("results/report.html"), {"three.js authors"}));
}
