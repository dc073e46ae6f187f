#include <meniscus/core/Text.hpp>
#include <meniscus/study/Chronicle.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace meniscus
{

namespace
{

constexpr std::size_t mostAddedColumns = 48;
constexpr std::size_t mostContactLines = 48;

/// More digits would only make the page larger.
double shortened(double value)
{
    return numberIn(fmt::format("{:.7g}", value)).value_or(value);
}

} // namespace

void Chronicle::begin(const Simulation& run)
{
    if (run.outputs().mesh == nullptr)
        return;
    const Mesh<2>& mesh = *run.outputs().mesh;
    fluid_ = Drawing::ofFluid(mesh);
    walls_ = Drawing::of(mesh.grid(), gatherWalls(mesh));
}

void Chronicle::record(const Simulation& run)
{
    const Outputs& outputs = run.outputs();
    const bool isLast = run.status() != Simulation::Status::running;
    if (outputs.interface != nullptr)
        frames_.offer(run.steps(), isLast,
                      [&]
                      {
                          return Frame{run.clock().time, Drawing::ofFirstPhase(*outputs.interface),
                                       Drawing::of(outputs.mesh->grid(), gatherInterface(outputs))};
                      });
    rows_.offer(
        run.steps(), isLast,
        [&]
        {
            const Measures& m = run.measures();
            Row row{{run.clock().time, m.maxCa, m.maxU, m.volumeDrift, m.pMax - m.pMin}, {}};
            std::copy_n(m.more.begin(), std::min(m.more.size(), mostAddedColumns),
                        std::back_inserter(row.values));
            if (outputs.wetting != nullptr)
                for (const ContactLine& line : outputs.wetting->lines())
                    if (row.contacts.size() < mostContactLines)
                        row.contacts.push_back(
                            {line.wall, outputs.wetting->positionOf(line), line.angle / degree});
            return row;
        });
}

void Chronicle::finish(const Simulation& run)
{
    if (run.outputs().mesh != nullptr)
        arrows_ = velocityArrows(run.outputs());
}

nlohmann::ordered_json Chronicle::data(const Simulation& run, const Assessment& assessment) const
{
    using Json = nlohmann::ordered_json;
    // A 3-D run has plots, and no drawing.
    const Mesh<2>* mesh = run.outputs().mesh;
    const Grid<2> grid = mesh != nullptr ? mesh->grid() : Grid<2>{};
    Json data{{"origin", grid.origin.components},
              {"corner", grid.lowerCorner(grid.cells).components},
              {"unit", grid.spacing / Drawing::perCell},
              {"fluid", fluid_.numbers},
              {"walls", walls_.numbers},
              {"exact", assessment.verdict()
                            ? Drawing::of(grid, assessment.verdict()->exact.outline).numbers
                            : std::vector<int>{}},
              {"arrows", arrows_},
              {"frames", Json::array()},
              {"history", Json::object()},
              {"contacts", Json::object()}};
    for (const Frame& frame : frames_.samples())
        data["frames"].push_back({{"time", frame.time},
                                  {"phase", frame.firstPhase.numbers},
                                  {"interface", frame.interface.numbers}});

    std::vector<std::string> names{"time", "maxCa", "maxU", "volumeDrift", "pRange"};
    std::ranges::copy(run.outputs().columns, std::back_inserter(names));
    for (const Row& row : rows_.samples())
    {
        for (std::size_t k = 0; k < row.values.size(); ++k)
            data["history"][names[k]].push_back(shortened(row.values[k]));
        for (const auto& [wall, x, angle] : row.contacts)
            data["contacts"][mesh->walls().nameOf(wall)].push_back(
                {shortened(row.values[0]), shortened(x[0]), shortened(x[1]), shortened(angle)});
    }
    return data;
}

} // namespace meniscus
