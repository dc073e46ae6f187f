#include <meniscus/io/ResultWriter.hpp>
#include <meniscus/io/Snapshot.hpp>
#include <meniscus/wetting/Wetting.hpp>

#include <nlohmann/json.hpp>

namespace meniscus
{
namespace
{

/// Every step has a row at first. Then the rows thin, so that each doubling of the run adds as
/// many.
bool deservesRow(long step)
{
    constexpr long fullRows = 32768;
    return step < fullRows || step % long(2 * std::bit_floor(std::size_t(step / fullRows))) == 0;
}

} // namespace

void ResultWriter::begin(const Simulation& run)
{
    if (run.ranks().isRoot())
    {
        folder_.prepare();
        create_directory(folder_.path() / ResultFolder::series);
        std::vector<std::string> columns{"time", "deltaT", "volume",    "maxU",     "maxCa",
                                         "pMin", "pMax",   "centroidX", "centroidY"};
        std::ranges::copy(run.outputs().columns, std::back_inserter(columns));
        history_.emplace(folder_.path() / "history.csv", columns);
        contactLines_.emplace(folder_.path() / "contactLines.csv",
                              std::vector<std::string>{"time", "wall", "x", "y", "angle", "speed"});
        writeWholeFile(folder_.path() / "caseDict", "// The case as Meniscus " MENISCUS_VERSION
                                                    " ran it, with every default filled in.\n" +
                                                        run.dictionary().resolvedText());
    }
    // No rank writes before the folder is ready.
    run.ranks().any(true);
}

void ResultWriter::record(const Simulation& run)
{
    time_ = run.clock().time;
    if (!history_ || !contactLines_ ||
        !(deservesRow(run.steps()) || run.status() != Simulation::Status::running))
        return;
    const Measures& m = run.measures();
    *history_ << time_ << run.clock().deltaT << m.volume << m.maxU << m.maxCa << m.pMin << m.pMax
              << m.centroid[0] << m.centroid[1];
    for (const double value : m.more)
        *history_ << value;
    history_->endRow();

    if (const Wetting* wetting = run.outputs().wetting)
        for (const ContactLine& line : wetting->lines())
        {
            // Rounding undoes the trip through radians: 30 is written as 30.
            const Point x = wetting->positionOf(line);
            *contactLines_ << time_ << run.outputs().mesh->walls().nameOf(line.wall) << x[0] << x[1]
                           << std::round(line.angle / degree * 1e10) / 1e10 << line.speed;
            contactLines_->endRow();
        }
}

void ResultWriter::flushTables()
{
    if (history_)
        history_->flush();
    if (contactLines_)
        contactLines_->flush();
}

void ResultWriter::writeFields(const Simulation& run)
{
    if (const Interface* interface = run.outputs().interface)
        meanCurvature_ = interface->meanCurvature();
    series_.write(run.outputs(), run.clock().time);
    flushTables();
}

void ResultWriter::finish(const Simulation& run)
{
    const std::vector<Piece> pieces = gatherInterface(run.outputs());
    if (!run.ranks().isRoot())
        return;
    CsvFile table(folder_.path() / "interface.csv", {"x0", "y0", "x1", "y1", "kappa"});
    for (const Piece& piece : pieces)
    {
        const auto& [from, to] = piece.segment;
        table << from[0] << from[1] << to[0] << to[1] << piece.curvature;
        table.endRow();
    }
    table.flush();
    writeSummary(run, "");
}

void ResultWriter::fail(const Simulation& run, const std::string& cause)
{
    try
    {
        flushTables();
        if (run.ranks().isRoot())
            writeSummary(run, cause);
    }
    catch (const RunError& error)
    {
        run.log().warn({folder_.path().string()}, error.what());
    }
}

nlohmann::ordered_json ResultWriter::summary(const Simulation& run,
                                             const std::string& failure) const
{
    const Measures& measures = run.measures();
    const auto [cells, spacing] = run.outputs().visitMesh(
        [](const auto& mesh) { return std::pair(mesh.grid().cellCount(), mesh.spacing()); });
    nlohmann::ordered_json summary{
        {"status", run.statusName()}, {"time", time_},
        {"steps", run.steps()},       {"cells", std::lround(cells)},
        {"spacing", spacing},         {"loopSeconds", run.loopSeconds()},
        {"volume", measures.volume},  {"volumeDrift", measures.volumeDrift},
        {"maxCa", measures.maxCa},    {"meanCurvature", meanCurvature_}};
    for (const auto& [name, value] : additions_)
        std::visit([&summary, &key = name](const auto& held) { summary[key] = held; }, value);
    if (!failure.empty())
        summary["failure"] = failure;
    return summary;
}

void ResultWriter::writeSummary(const Simulation& run, const std::string& failure) const
{
    writeWholeFile(
        folder_.path() / "summary.json",
        summary(run, failure).dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n");
}

} // namespace meniscus
