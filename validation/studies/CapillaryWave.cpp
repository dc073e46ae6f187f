#include "DampedWave.hpp"
#include "Study.hpp"

namespace meniscus::validation
{

namespace
{

constexpr double waveNumber = 2 * std::numbers::pi;

/// Two amplitudes, over the first: of the wave's own harmonic, and of its highest column.
void sampleWave(const Simulation& run, Record& record)
{
    const Mesh<2>& mesh = *run.outputs().mesh;
    const Grid<2>& grid = mesh.grid();
    Numbers heights(grid.cells[0], grid.origin[1]);
    mesh.forEachCell(
        [&](Index cell)
        {
            heights[mesh.layout().coordinates(cell)[0]] +=
                run.outputs().interface->alpha()[cell] * grid.spacing;
        });
    double harmonic = 0;
    for (int i = 0; i < grid.cells[0]; ++i)
        harmonic += heights[i] * std::cos(waveNumber * grid.centre({i, 0})[0]);
    if (run.steps() == 0)
        record.add("firstHarmonic", harmonic);
    record.add("amplitude", harmonic / record["firstHarmonic"]);
    record.add("crest", std::ranges::max(heights) / run.dictionary()[Key{"amplitude"}].number());
}

void compareWithTheory(const CaseRun& run, Record& record)
{
    const double viscosity = run.simulation().dictionary()[Key{"mu"}].number();
    const DampedWave exact(viscosity * square(waveNumber), std::sqrt(std::pow(waveNumber, 3) / 2));
    Numbers ofHarmonic;
    Numbers ofCrest;
    for (std::size_t i = 0; const double time : record.series("times"))
    {
        record.add("theory", exact(time));
        ofHarmonic.push_back(square(record.series("amplitude")[i] - record["theory"]));
        ofCrest.push_back(square(record.series("crest")[i++] - std::abs(record["theory"])));
    }
    record.add("harmonicError", std::sqrt(meanOf(ofHarmonic)));
    record.add("crestError", std::sqrt(meanOf(ofCrest)));
}

void capillaryWave(Study& study)
{
    Study::Cells titles{"cells a wavelength", "Basilisk"};
    std::vector<Panel> panels;
    for (const std::string& model : study.words("models"))
    {
        titles.insert(titles.end(), {fmt::format("`{}`: harmonic", model), "crest"});
        panels.push_back({model, "t", "amplitude / first amplitude"});
    }
    study.header(titles);
    for (std::size_t i = 0; const double count : study.marks("cells"))
    {
        const double theirs = study.marks("basiliskError").at(i++);
        Study::Cells cells{figure(count), figure(theirs)};
        for (std::size_t m = 0; const std::string& model : study.words("models"))
        {
            const Record& run = study.run(
                "capillaryWave",
                {set("schemes.wetting", model), set("mesh.cells", Point{count / 2, 2 * count})},
                {"wave", sampleWave, compareWithTheory});
            for (const char* error : {"harmonicError", "crestError"})
                cells.push_back(study.atMost(run[error], study.mark("timesBasilisk") * theirs));
            std::vector<Curve>& curves = panels[m++].curves;
            curves.push_back(
                {figure(count) + " cells", run.series("times"), run.series("amplitude")});
            if (count == study.marks("cells").back())
                curves.push_back({"Prosperetti", run.series("times"), run.series("theory"),
                                  Curve::Style::exact});
        }
        study.row(cells);
    }
    study.plot("capillaryWave", panels, int(panels.size()));
}

const Registration<Study> registration{
    "capillaryWave", "Prosperetti's damped capillary wave.", {}, capillaryWave};

} // namespace

} // namespace meniscus::validation
