#include "Study.hpp"

#include <meniscus/core/Text.hpp>
#include <meniscus/foam/Import.hpp>
#include <meniscus/io/Files.hpp>

namespace meniscus::validation
{

namespace
{

namespace fs = std::filesystem;

constexpr const char* examples = "/usr/share/doc/openfoam-examples/examples";

/// Returns the folder of its dictionary.
std::string imported(const fs::path& name)
{
    const fs::path folder = fs::path(MENISCUS_SOURCE) / "build/validated" / name.filename();
    create_directories(folder);
    writeWholeFile(
        folder / "caseDict",
        foam::importCase(fs::path(examples) / "multiphase/interFoam/laminar" / name).dictionary);
    return folder;
}

/// A dictionary is a file with OpenFOAM's header.
void addSurvey(Study& study)
{
    double all = 0;
    double read = 0;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(examples))
        try
        {
            if (!entry.is_regular_file() ||
                readTextFile(entry).substr(0, 3000).find("FoamFile") == std::string::npos)
                continue;
            ++all;
            Dictionary::read(entry);
            ++read;
        }
        catch (const InputError&)
        {
            continue;
        }
    study.row({fmt::format("dictionaries: the share read, of {}", all),
               study.atLeast(read / all, study.mark("shareRead")), "", ""});
}

void findArrival(const CaseRun& run, Record& record)
{
    const std::vector<std::string>& names = run.simulation().outputs().columns;
    double before = 0;
    for (std::size_t row = 0; row < run.history().size(); ++row)
    {
        double fullest = 0;
        for (std::size_t k = 0; k < names.size(); ++k)
            fullest =
                std::max(fullest, names[k].ends_with(".alpha") ? run.history()[row].more[k] : 0);
        const Numbers& times = record.series("times");
        if (fullest >= 0.5 && row > 0)
            return record.add("arrival", std::lerp(times[row - 1], times[row],
                                                   (0.5 - before) / (fullest - before)));
        before = fullest;
    }
}

void foamCases(Study& study)
{
    study.header({"measure", "ours", "reference", "relative error"});
    addSurvey(study);
    const auto compare =
        [&](const std::string& name, double ours, double reference, const char* mark)
    {
        study.row({name, figure(ours), figure(reference),
                   study.atMost(std::abs(ours / reference - 1), study.mark(mark))});
    };

    const Record& rise = study.run(imported("capillaryRise"), {},
                                   {"height", nullptr, [](const CaseRun& run, Record& record) {
                                        record.add("height", 1e6 * run.last().volume);
                                    }});
    compare("`capillaryRise`: mean height (mm), and Jurin's", rise["height"], study.mark("jurin"),
            "heightError");

    const Record& dam = study.run(
        imported("damBreak/damBreak"),
        {"probes={a (0.2857 0.003); b (0.2857 0.009); c (0.2857 0.015); d (0.2857 0.021);}"},
        {"arrival", nullptr, findArrival});
    compare("`damBreak`: the front's arrival (s), and interFoam's", dam["arrival"],
            study.mark("arrival"), "arrivalError");
    study.row(
        {"`damBreak`: volume drift", study.atMost(dam["drift"], study.mark("drift")), "", ""});
}

const Registration<Study> registration{
    "foamCases", "OpenFOAM's own examples, imported.", {}, foamCases};

} // namespace

} // namespace meniscus::validation
