#include <meniscus/flow/monitors/Balances.hpp>
#include <meniscus/flow/monitors/Rest.hpp>
#include <meniscus/interface/space/Interface3D.hpp>
#include <meniscus/io/ResultWriter.hpp>
#include <meniscus/io/Snapshot.hpp>
#include <meniscus/io/Snapshot3D.hpp>
#include <meniscus/io/Together.hpp>
#include <meniscus/wetting/Wetting.hpp>

#include <fmt/core.h>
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

/// Rounding undoes the trip through radians: 30 is written as 30.
double inDegrees(double angle)
{
    return std::round(angle / degree * 1e10) / 1e10;
}

/// Collective.
CsvRows interfaceTableOf(const Outputs& outputs)
{
    if (outputs.hasDepth)
    {
        CsvRows table({"x", "y", "z", "area", "kappa"});
        for (const Facet3D& facet : gatherInterface3D(outputs))
        {
            table << facet.middle[0] << facet.middle[1] << facet.middle[2] << facet.area
                  << facet.curvature;
            table.endRow();
        }
        return table;
    }
    CsvRows table({"x0", "y0", "x1", "y1", "kappa"});
    for (const Piece& piece : gatherInterface(outputs))
    {
        const auto& [from, to] = piece.segment;
        table << from[0] << from[1] << to[0] << to[1] << piece.curvature;
        table.endRow();
    }
    return table;
}

constexpr std::array<const char*, 2> tableNames{"history.csv", "contactLines.csv"};

/// The history has the first `added` of the columns beyond the standard ones.
CsvRows headerOf(std::size_t table, const Outputs& outputs, std::size_t added)
{
    if (table == 1 && outputs.hasDepth)
        return CsvRows({"time", "wall", "x", "y", "z", "angle", "speed"});
    if (table == 1)
        return CsvRows({"time", "wall", "x", "y", "angle", "speed"});
    std::vector<std::string> columns{"time", "deltaT", "volume",    "maxU",     "maxCa",
                                     "pMin", "pMax",   "centroidX", "centroidY"};
    if (outputs.hasDepth)
        columns.emplace_back("centroidZ");
    std::ranges::copy(std::span(outputs.columns).first(std::min(added, outputs.columns.size())),
                      std::back_inserter(columns));
    return CsvRows(columns);
}

} // namespace

/// A history that was begun without `cells`, or without momentum and energy too, goes on without
/// them.
void ResultWriter::adoptColumns(const Simulation& run, std::size_t table)
{
    const std::filesystem::path file = folder_.path() / tableNames[table];
    const Outputs& outputs = run.outputs();
    if (GrowingTable::suits(file, headerOf(table, outputs, addedColumns_)))
        return;
    const std::size_t others =
        outputs.columns.size() - (run.dictionary().section("mesh").isSection("adapt") ? 1 : 0);
    if (table == 0 && GrowingTable::suits(file, headerOf(table, outputs, others)))
    {
        addedColumns_ = others;
        return run.log().note("history      goes on with its own columns, which lack 'cells'");
    }
    if (table == 0 && run.find<Balances>() != nullptr)
        addedColumns_ = others - Balances::columnCount;
    if (!GrowingTable::suits(file, headerOf(table, outputs, addedColumns_)))
        throw InputError({file.string()}, "cannot resume: the case now has other columns");
    run.log().note("history      goes on with its own columns, which lack momentum and energy");
}

void ResultWriter::keep(const Simulation& run, Archive& archive)
{
    isResumed_ = isResumed_ || archive.isLoading();
    for (std::size_t k = 0; k < tables_.size(); ++k)
    {
        onRoot(run.ranks(),
               [&]
               {
                   if (auto& table = tables_[k])
                       lengths_[k] = table->secure();
                   else
                       adoptColumns(run, k);
               });
        archive.keep(tableNames[k], lengths_[k]);
    }
    series_.keep(archive);
}

void ResultWriter::begin(const Simulation& run)
{
    onRoot(run.ranks(),
           [&]
           {
               // The lists must not name files that are gone.
               if (isResumed_)
                   series_.writeLists();
               isResumed_ ? folder_.prepareToGoOn(series_.size()) : folder_.prepare();
               create_directory(folder_.path() / ResultFolder::series);
               for (std::size_t k = 0; k < tables_.size(); ++k)
                   if (tables_[k]
                           .emplace(folder_.path() / tableNames[k],
                                    headerOf(k, run.outputs(), addedColumns_), lengths_[k])
                           .length() < lengths_[k])
                       run.log().warn({tableNames[k]},
                                      "rows before the checkpoint are missing from this file");
               writeWholeFile(folder_.path() / "caseDict",
                              fmt::format("{}{} ran it, with every default filled in.\n{}",
                                          ResultFolder::caseHeading, MENISCUS_VERSION,
                                          run.dictionary().resolvedText()));
           });
}

void ResultWriter::record(const Simulation& run)
{
    if (deservesRow(run.steps()))
        addRows(run);
}

void ResultWriter::addRows(const Simulation& run)
{
    auto& [history, contactLines] = tables_;
    if (!history || !contactLines)
        return;
    const Measures& m = run.measures();
    const double time = run.clock().time;
    CsvRows row;
    row << time << run.clock().deltaT << m.volume << m.maxU << m.maxCa << m.pMin << m.pMax
        << m.centroid[0] << m.centroid[1];
    if (run.outputs().hasDepth)
        row << m.centroidZ;
    for (const double value : std::span(m.more).first(std::min(addedColumns_, m.more.size())))
        row << value;
    row.endRow();
    history->add(row);

    CsvRows rows;
    if (const Wetting* wetting = run.outputs().wetting)
        for (const ContactLine& line : wetting->lines())
        {

            const Point x = wetting->positionOf(line);
            rows << time << run.outputs().mesh->walls().nameOf(line.wall) << x[0] << x[1]
                 << inDegrees(line.angle) << line.speed;
            rows.endRow();
        }
    contactLines->add(rows);
}

/// A line in 3-D has many rows, so they come only when fields are written.
void ResultWriter::addLinesInSpace(const Simulation& run)
{
    CsvRows rows;
    for (const LinePoint3D& point : gatherContactLines3D(run.outputs()))
    {
        rows << run.measuredTime() << run.outputs().mesh3D->walls().nameOf(point.wall);
        for (const double along : point.position.components)
            rows << along;
        rows << inDegrees(point.angle) << point.speed;
        rows.endRow();
    }
    if (auto& contactLines = tables_[1])
        contactLines->add(rows);
}

void ResultWriter::flushTables()
{
    for (auto& table : tables_)
        if (table)
            table->flush();
}

void ResultWriter::writeFields(const Simulation& run)
{
    if (const Interface* interface = run.outputs().interface)
        meanCurvature_ = interface->meanCurvature();
    if (const Interface3D* interface = run.outputs().interface3D)
    {
        meanCurvature_ = interface->meanCurvature();
        addLinesInSpace(run);
    }
    series_.write(run.outputs(), run.measuredTime());
    flushTables();
}

void ResultWriter::finish(const Simulation& run)
{
    const CsvRows table = interfaceTableOf(run.outputs());
    if (!run.ranks().isRoot())
        return;
    if (!deservesRow(run.steps()))
        addRows(run);
    flushTables();
    writeWholeFile(folder_.path() / "interface.csv", table.text);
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
    const double spacing =
        run.outputs().visitMesh([](const auto& mesh) { return mesh.finest().spacing; });
    nlohmann::ordered_json summary{
        {"status", run.statusName()}, {"time", run.measuredTime()},
        {"steps", run.steps()},       {"cells", std::lround(run.mostCells())},
        {"spacing", spacing},         {"loopSeconds", run.loopSeconds()},
        {"volume", measures.volume},  {"volumeDrift", measures.volumeDrift},
        {"maxCa", measures.maxCa},    {"meanCurvature", meanCurvature_}};
    summary["implicitSteps"] = run.implicitSteps();
    summary["rejectedSteps"] = run.rejectedSteps();
    if (const std::optional<bool> isAtRest = restOf(run))
        summary["atRest"] = *isAtRest;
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
