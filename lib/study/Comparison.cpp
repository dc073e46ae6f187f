#include <meniscus/core/Text.hpp>
#include <meniscus/io/ResultWriter.hpp>
#include <meniscus/study/Comparison.hpp>
#include <meniscus/study/Findings.hpp>
#include <meniscus/study/RecordedRun.hpp>
#include <meniscus/study/Report.hpp>
#include <meniscus/study/WorkerPool.hpp>

#include <fmt/core.h>

#include <fstream>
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

/// A run that was stored before `schemes.momentum` had a default lacks that line.
bool isSameCase(const std::string& stored, std::string resolved)
{
    if (stored.ends_with(".\n" + resolved))
        return true;
    const std::size_t key = resolved.find("momentum ");
    const std::size_t start = resolved.rfind('\n', key);
    const std::size_t end = resolved.find('\n', key);
    return end != std::string::npos && resolved.substr(key, end - key).ends_with(" consistent;") &&
           stored.ends_with(".\n" + resolved.erase(start, end - start));
}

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
        goesOn_[run] = plan_.resume && exists(path / "caseDict") &&
                       isSameCase(readTextFile(path / "caseDict"), resolvedCase);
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
                data["arrows"] = Json::array();
                for (Json& frame : data["frames"])
                    frame["phase"] = Json::array();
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
