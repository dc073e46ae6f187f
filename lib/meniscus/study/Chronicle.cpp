#include <meniscus/study/Chronicle.hpp>
#include <meniscus/study/Packer.hpp>
#include <meniscus/study/Report.hpp>

#include <nlohmann/json.hpp>

namespace meniscus
{

namespace
{

constexpr std::size_t mostAddedColumns = 48;
constexpr std::size_t mostContactLines = 48;
/// Drawings of more numbers give way to heatmaps. Sixty frames at the first limit take 3 MB.
constexpr std::size_t mostNumbersInFrame = 10'000;
constexpr std::size_t mostNumbersInWalls = 60'000;

/// Empties the drawings if they are too long. Collective.
bool dropIfOver(std::size_t most, Drawing& area, Drawing& outline, const Communicator& ranks)
{
    if (!ranks.any(area.numbers.size() + outline.numbers.size() > most))
        return false;
    area = Drawing();
    outline = Drawing();
    return true;
}

} // namespace

void Chronicle::begin(const Simulation& run)
{
    if (run.outputs().mesh == nullptr)
        return space_.begin(run);
    const Mesh<2>& mesh = *run.outputs().mesh;
    fluid_ = Drawing::ofFluid(mesh);
    walls_ = Drawing::of(mesh.grid(), gatherWalls(mesh));
    if (dropIfOver(mostNumbersInWalls, fluid_, walls_, mesh.ranks()))
        fluidShare_ = Heatmap::ofFluid(mesh);
}

Chronicle::Frame Chronicle::frameOf(const Simulation& run)
{
    const Outputs& outputs = run.outputs();
    Frame frame{.time = run.clock().time,
                .speed = Heatmap::ofSpeed(outputs),
                .pressure = Heatmap::ofPressure(outputs),
                .levels = Drawing::ofLevels(*outputs.mesh)};
    if (outputs.interface == nullptr)
        return frame;
    frame.firstPhase = Drawing::ofFirstPhase(*outputs.interface);
    frame.interface = Drawing::of(outputs.mesh->grid(), gatherInterface(outputs));
    if (dropIfOver(mostNumbersInFrame, frame.firstPhase, frame.interface, run.ranks()))
        frame.share = Heatmap::ofFirstPhase(*outputs.interface);
    return frame;
}

Chronicle::Row Chronicle::rowOf(const Simulation& run)
{
    const Measures& m = run.measures();
    Row row{{run.clock().time, m.maxCa, m.maxU, m.volumeDrift, m.pMax - m.pMin}, {}};
    std::copy_n(m.more.begin(), std::min(m.more.size(), mostAddedColumns),
                std::back_inserter(row.values));
    if (const Wetting* wetting = run.outputs().wetting)
        for (const ContactLine& line : wetting->lines())
            if (row.contacts.size() < mostContactLines)
                row.contacts.push_back({line.wall, wetting->positionOf(line), line.angle / degree});
    return row;
}

void Chronicle::record(const Simulation& run)
{
    if (run.outputs().mesh != nullptr)
        frames_.offer(run.steps(), [&] { return frameOf(run); });
    else
        space_.record(run);
    rows_.offer(run.steps(), [&] { return rowOf(run); });
}

void Chronicle::finish(const Simulation& run)
{
    if (run.outputs().mesh != nullptr)
        frames_.finish(run.steps(), [&] { return frameOf(run); });
    else
        space_.finish(run);
    rows_.finish(run.steps(), [&] { return rowOf(run); });
    if (run.outputs().mesh != nullptr)
        arrows_ = velocityArrows(run.outputs());
}

void Chronicle::keep(const Simulation& run, Archive& archive)
{
    Packer packer(archive, "report");
    packer.number(frames_.stride);
    packer.number(rows_.stride);
    for (Frame& frame : packer.sized(frames_.samples))
    {
        packer.number(frame.time);
        for (Drawing* drawing : {&frame.firstPhase, &frame.interface})
            for (int& number : packer.sized(drawing->numbers))
                packer.number(number);
    }
    const Mesh<2>* mesh = run.outputs().mesh;
    const auto walls = firstSolidWall + (mesh != nullptr ? std::ssize(mesh->walls().solids) : 0);
    for (Row& row : packer.sized(rows_.samples))
    {
        for (double& value : packer.sized(row.values))
            packer.number(value);
        for (Contact& contact : packer.sized(row.contacts))
        {
            packer.number(contact.wall);
            for (double* value : {&contact.position[0], &contact.position[1], &contact.angle})
                packer.number(*value);
            if (contact.wall < 0 || contact.wall >= walls || row.values.empty())
                archive.refuse("report");
        }
    }
    if (frames_.stride < 1 || rows_.stride < 1)
        archive.refuse("report");
    packer.finish();
    keepHeatmaps(archive);
    if (mesh != nullptr && mesh->hasLevels())
        keepLevels(archive);
    if (mesh == nullptr)
        space_.keep(run, archive);
}

void Chronicle::keepLevels(Archive& archive)
{
    const std::string name = "report.levels";
    if (archive.isLoading() && !archive.has(name))
        return;
    Packer packer(archive, name);
    for (Frame& frame : frames_.samples)
        for (int& number : packer.sized(frame.levels.numbers))
            packer.number(number);
    packer.finish();
}

/// Frames from a checkpoint that has none are drawn without colours.
void Chronicle::keepHeatmaps(Archive& archive)
{
    const std::string name = "report.heatmaps";
    if (archive.isLoading() && !archive.has(name))
        return;
    Packer packer(archive, name);
    for (Frame& frame : frames_.samples)
        for (Heatmap* map : {&frame.share, &frame.speed, &frame.pressure})
            map->keep(packer);
    packer.finish();
}

nlohmann::ordered_json Chronicle::data(const Simulation& run, const Assessment& assessment) const
{
    using Json = nlohmann::ordered_json;
    const Mesh<2>* mesh = run.outputs().mesh;
    const Grid<2> grid = mesh != nullptr ? mesh->grid() : Grid<2>{};
    Json data{{"geometry", mesh == nullptr       ? "space"
                           : grid.isAxisymmetric ? "axisymmetric"
                                                 : "plane"},
              {"origin", grid.origin.components},
              {"corner", grid.lowerCorner(grid.cells).components},
              {"unit", grid.spacing / Drawing::perCell},
              {"fluid", fluid_.numbers},
              {"walls", walls_.numbers},
              {"fluidShare", fluidShare_.data()},
              {"exact", assessment.verdict()
                            ? Drawing::of(grid, assessment.verdict()->exact.outline).numbers
                            : std::vector<int>{}},
              {"arrows", arrows_},
              {"frames", Json::array()},
              {"history", Json::object()},
              {"contacts", Json::object()}};
    for (const Frame& frame : frames_.samples)
    {
        data["frames"].push_back({{"time", frame.time},
                                  {"phase", frame.firstPhase.numbers},
                                  {"interface", frame.interface.numbers},
                                  {"share", frame.share.data()},
                                  {"speed", frame.speed.data()},
                                  {"pressure", frame.pressure.data()}});
        if (!frame.levels.numbers.empty())
            data["frames"].back()["levels"] = frame.levels.numbers;
    }

    std::vector<std::string> names{"time", "maxCa", "maxU", "volumeDrift", "pRange"};
    std::ranges::copy(run.outputs().columns, std::back_inserter(names));
    for (const Row& row : rows_.samples)
    {
        // Rows from an older checkpoint may lack the last columns.
        for (std::size_t k = 0; k < std::min(rows_.samples.back().values.size(), names.size()); ++k)
            data["history"][names[k]].push_back(
                k < row.values.size() ? Json(shortened(row.values[k])) : Json());
        for (const auto& [wall, x, angle] : row.contacts)
            data["contacts"][mesh->walls().nameOf(wall)].push_back(
                {shortened(row.values[0]), shortened(x[0]), shortened(x[1]), shortened(angle)});
    }
    if (mesh == nullptr)
        space_.addTo(data, run, assessment);
    return data;
}

} // namespace meniscus
