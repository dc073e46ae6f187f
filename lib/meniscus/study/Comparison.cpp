#include <meniscus/core/Text.hpp>
#include <meniscus/io/ResultWriter.hpp>
#include <meniscus/study/Comparison.hpp>
#include <meniscus/study/Findings.hpp>
#include <meniscus/study/RecordedRun.hpp>
#include <meniscus/study/Report.hpp>
#include <meniscus/study/StoredCase.hpp>
#include <meniscus/study/WorkerPool.hpp>

#include <fmt/core.h>

#include <fstream>
#include <map>
#include <numeric>
#include <set>
#include <sstream>

namespace meniscus
{

namespace
{

namespace fs = std::filesystem;
using Json = nlohmann::ordered_json;

/// More curves in one plot cannot be told apart. Each run has its own report too.
constexpr std::size_t mostRunsDrawn = 24;

Json summaryIn(const fs::path& folder)
{
    return Json::parse(std::ifstream(folder / "summary.json"), nullptr, false);
}

std::vector<bool> averagedAxes(const Sweep& sweep, const std::vector<std::string>& keys)
{
    for (const std::string& key : keys)
        if (std::ranges::count(sweep.axes(), key, &Axis::key) == 0)
            throw InputError({"--average " + key}, "only a key that is varied can be averaged");
    std::vector<bool> averaged;
    for (const Axis& axis : sweep.axes())
        averaged.push_back(std::ranges::count(keys, axis.key) > 0 ||
                           (axis.key.starts_with("initial.") && axis.key.ends_with(".radius")));
    return averaged;
}

class Comparison
{
public:
    Comparison(const ComparisonPlan& plan, const Log& log)
        : plan_(plan), log_(log), sweep_(plan.varied),
          averaged_(averagedAxes(sweep_, plan.averaged)),
          folder_(plan.folder,
                  {.overwrite =
                       plan.overwrite || (plan.resume && !exists(plan.folder / "history.csv"))},
                  plan.caseFile),
          summaries_(sweep_.size()), goesOn_(sweep_.size())
    {
        folder_.claim();
    }

    /// Sets every case up, and decides which are to run. Writes nothing.
    void check()
    {
        std::vector<std::size_t> all(sweep_.size());
        std::iota(all.begin(), all.end(), 0);
        std::vector<WorkerPool::Outcome> outcomes(all.size());
        WorkerPool::run(
            plan_.workers, all, [this](std::size_t run) { return checked(run); },
            [&](std::size_t run, const WorkerPool::Outcome& outcome) { outcomes[run] = outcome; });
        if (std::ranges::none_of(outcomes, &WorkerPool::Outcome::succeeded))
            throw InputError({"no combination can run"}, outcomes[0].text);

        std::set<std::string> warned;
        for (const std::size_t run : all)
        {
            if (!outcomes[run].succeeded)
            {
                setFailed(run, outcomes[run].text);
                continue;
            }
            const std::string& text = outcomes[run].text;
            std::istringstream warnings(text.substr(0, text.find('\0')));
            for (std::string line; std::getline(warnings, line);)
                if (warned.insert(line).second)
                    log_.warn({labelOf(run)}, line.substr(line.find(' ') + 1));
            decide(run, text.substr(text.find('\0') + 1));
        }
        for (const std::string& note : notesOnOlderRuns())
            log_.warn({plan_.folder.string()}, note);
    }

    void runAll(ProgressBar* progress)
    {
        folder_.prepare();
        log_.note(fmt::format("comparing    {} combinations, {} to run, {} at a time",
                              sweep_.size(), pending_.size(), plan_.workers));
        std::size_t done = 0;
        if (progress != nullptr)
            progress->restart();
        WorkerPool::run(
            plan_.workers, pending_,
            [this](std::size_t run)
            {
                Simulation simulation(dictionaryOf(run), Communicator::self());
                ResultFolder folder(pathOf(run), {.overwrite = true, .resume = goesOn_[run]},
                                    plan_.caseFile);
                runAndRecord(simulation, folder, plan_.title + ": " + labelOf(run));
                return std::string();
            },
            [&](std::size_t run, const WorkerPool::Outcome& outcome)
            {
                if (outcome.succeeded)
                    summaries_[run] = summaryIn(pathOf(run));
                if (!hasFinished(summaries_[run]))
                    setFailed(run, outcome.text);
                const double share = double(++done) / double(pending_.size());
                if (progress != nullptr && progress->isDue(share))
                    progress->show(share, fmt::format("{} of {} runs", done, pending_.size()));
            });
        if (progress != nullptr)
            progress->clear();
    }

    std::size_t conclude()
    {
        for (std::size_t run = 0; run < sweep_.size(); ++run)
            if (exists(pathOf(run) / "report.html"))
                summaries_[run]["folder"] = sweep_.folderOf(run);
        const Findings findings(sweep_, summaries_, averaged_);
        const Table runs = findings.runs();
        const Table averages = findings.averages();
        const Table orders = findings.orders();
        runs.writeCsv(plan_.folder / "compare.csv");
        Json tables = Json::array();
        for (const auto& [table, file] :
             {std::pair(&averages, "averages.csv"), std::pair(&orders, "orders.csv")})
            if (!table->rows.empty())
            {
                table->writeCsv(plan_.folder / file);
                tables.push_back(table->without().data());
            }
        tables.push_back(runs.without({"spacing", "volume", "knownSolution"}).data());
        writeReport(plan_.folder, {{"title", plan_.title},
                                   {"tables", tables},
                                   {"series", findings.series()},
                                   {"notes", notesOnOlderRuns()},
                                   {"runCount", sweep_.size()},
                                   {"runs", drawnRuns()}});

        const Table brief = runs.without({"folder", "time", "cells", "spacing", "volume",
                                          "meanCurvature", "knownSolution", "failure"});
        log_.note(fmt::format("\n{}", (averages.rows.empty() ? brief : averages.without()).text()));
        if (!orders.rows.empty())
            log_.note(orders.without().text());
        for (std::size_t run = 0; run < sweep_.size(); ++run)
            if (!hasFinished(summaries_[run]))
                log_.warn({labelOf(run)}, summaries_[run].value("failure", ""));
        if (std::ranges::any_of(summaries_,
                                [](const Json& summary) {
                                    return hasFinished(summary) && !summary.contains("shapeError");
                                }))
            log_.note("Where errors are missing, no known solution applies.");
        log_.note("* marks the best of a column. Report: " +
                  (plan_.folder / "report.html").string());
        return std::ranges::count_if(summaries_, hasFinished);
    }

private:
    fs::path pathOf(std::size_t run) const { return plan_.folder / sweep_.folderOf(run); }
    std::string labelOf(std::size_t run) const { return joined(sweep_.overridesOf(run)); }

    Dictionary dictionaryOf(std::size_t run) const
    {
        std::vector<std::string> overrides = plan_.overrides;
        std::ranges::copy(sweep_.overridesOf(run), std::back_inserter(overrides));
        return Dictionary::read(plan_.caseFile, overrides);
    }

    /// The warnings, a null character, and the case as it would run.
    std::string checked(std::size_t run) const
    {
        std::ostringstream warnings;
        Simulation simulation(dictionaryOf(run), Communicator::self(), Log(nullptr, &warnings));
        simulation.check();
        return warnings.str() + '\0' + simulation.dictionary().resolvedText();
    }

    void setFailed(std::size_t run, const std::string& cause)
    {
        summaries_[run] = {{"status", "failed"}, {"failure", cause}};
    }

    void decide(std::size_t run, const std::string& resolvedCase)
    {
        const fs::path path = pathOf(run);
        const bool isDone = plan_.resume && hasFinished(summaryIn(path));
        const auto added = plan_.resume && exists(path / "caseDict")
                               ? defaultsAddedSince(readTextFile(path / "caseDict"), resolvedCase,
                                                    dictionaryOf(run))
                               : std::nullopt;
        goesOn_[run] = added.has_value();
        if (added && !added->empty())
            olderRuns_[{isDone, joined(*added)}].push_back(labelOf(run));
        if (isDone && goesOn_[run])
        {
            summaries_[run] = summaryIn(path);
            return;
        }
        if (isDone && !plan_.overwrite)
            throw InputError(
                {path.string()},
                "the case has changed since this run finished; add --overwrite to run it again");
        ResultFolder(path, {.overwrite = plan_.overwrite || plan_.resume}, plan_.caseFile).claim();
        pending_.push_back(run);
    }

    std::vector<std::string> notesOnOlderRuns() const
    {
        std::vector<std::string> notes;
        for (const auto& [kind, labels] : olderRuns_)
            notes.push_back(fmt::format(
                "{} of the runs, such as {}, came from a version without the keys of these "
                "defaults: {}. They {}, and may differ from new runs; --overwrite without --resume "
                "runs all afresh",
                labels.size(), labels.front(), kind.second,
                kind.first ? "are kept as they ran" : "go on with them"));
        return notes;
    }

    /// Runs are drawn over one another, so only their lines are wanted: in 3-D, those in slices.
    static void keepOnlyLines(Json& data)
    {
        data["arrows"] = Json::array();
        data.erase("wallSurface");
        for (Json& frame : data["frames"])
        {
            frame["phase"] = Json::array();
            frame["speed"] = frame["pressure"] = nullptr;
            frame.erase("surface");
            if (frame.contains("slices"))
                for (Json& slice : frame["slices"])
                    slice["speed"] = slice["pressure"] = nullptr;
        }
    }

    /// The report of an older run does not say.
    std::string geometryOf(std::size_t run) const
    {
        const Dictionary left =
            dictionaryOf(run).optionalSection("boundaries").optionalSection("left");
        const std::optional<Value> type = left.find(Key{"type"});
        return type && type->text() == "axis" ? "axisymmetric" : "plane";
    }

    Json drawnRuns() const
    {
        Json runs = Json::array();
        for (std::size_t run = 0; run < sweep_.size() && runs.size() < mostRunsDrawn; ++run)
        {
            // The first value of an averaged key stands for all.
            const std::vector<std::string> values = sweep_.valuesOf(run);
            std::vector<std::string> kept;
            bool isFirst = true;
            for (std::size_t a = 0; a < values.size(); ++a)
                if (averaged_[a])
                    isFirst = isFirst && values[a] == sweep_.axes()[a].values[0];
                else
                    kept.push_back(values[a]);
            if (Json report =
                    isFirst && hasFinished(summaries_[run]) ? readReport(pathOf(run)) : Json();
                report.contains("runs"))
            {
                Json& data = runs.emplace_back(std::move(report["runs"][0]));
                data["label"] = joined(kept.empty() ? values : kept);
                if (!data.contains("geometry"))
                    data["geometry"] = geometryOf(run);
                keepOnlyLines(data);
            }
        }
        return runs;
    }

    const ComparisonPlan& plan_;
    const Log& log_;
    Sweep sweep_;
    std::vector<bool> averaged_;
    ResultFolder folder_;
    std::vector<Json> summaries_;
    /// Whether a run of the same case is there to be resumed.
    std::vector<bool> goesOn_;
    std::vector<std::size_t> pending_;
    /// The labels of stored runs that lack later keys: by whether they are done, and those keys.
    std::map<std::pair<bool, std::string>, std::vector<std::string>> olderRuns_;
};

} // namespace

std::size_t compare(const ComparisonPlan& plan, const Log& log, ProgressBar* progress)
{
    Comparison comparison(plan, log);
    comparison.check();
    comparison.runAll(progress);
    return comparison.conclude();
}

} // namespace meniscus
