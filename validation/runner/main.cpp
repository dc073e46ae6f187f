#include "Study.hpp"

#include <meniscus/core/Text.hpp>
#include <meniscus/io/Files.hpp>
#include <meniscus/study/WorkerPool.hpp>

#include <CLI/CLI.hpp>

#include <iostream>

namespace meniscus::validation
{
namespace
{

namespace fs = std::filesystem;

struct Options
{
    std::vector<std::string> names;
    bool isFull = false;
    bool resume = false;
    bool recordsMisses = false;
    int workers = WorkerPool::availableCores();
};

/// The page's own words stay; each study's tables stand between two comments that name it.
void replaceSection(std::string& page, const std::string& name, const std::string& text)
{
    const std::string opening = fmt::format("<!-- {} -->\n", name);
    const std::size_t start = page.find(opening);
    const std::size_t end = page.find("<!-- end -->", start);
    if (end == std::string::npos)
        throw RunError(fmt::format("doc/validation.md has no place for '{}'", name));
    page.replace(start, end - start, opening + text + "\n");
}

int validate(Options options)
{
    const fs::path source = MENISCUS_SOURCE;
    const fs::path work = source / "build/validated";
    const Dictionary marks = Dictionary::read(source / "validation/marks").section("studies");
    if (options.names.empty())
        options.names = marks.sectionNames();
    Records records(work / "runs", options.resume);
    const auto perform = [&](const std::string& name, const std::optional<fs::path>& pageFolder)
    {
        const Study::Factory function =
            select<Study>(Value(Key{"NAME"}, {{Token::Kind::word, name}}, {"Allrun"}));
        Study study(marks.section(name), !options.isFull, records, pageFolder);
        function(study);
        return study;
    };
    const auto findsRunsToDo = [&]
    {
        for (const std::string& name : options.names)
            perform(name, std::nullopt);
        return records.hasMissing();
    };
    while (findsRunsToDo())
        records.runMissing(options.workers);

    // The quick form's small samples must not replace the manual's figures.
    const fs::path pageFolder = options.isFull ? source / "doc" : work;
    std::string page = readTextFile(source / "doc/validation.md");
    if (!options.isFull)
        for (const std::string& name : marks.sectionNames())
            replaceSection(page, name, "\nNot run.\n");
    KnownMisses known(source / "validation/misses.json", options.isFull ? "full" : "quick");
    std::size_t misses = 0;
    std::vector<std::string> complaints;
    for (const std::string& name : options.names)
    {
        const Study study = perform(name, pageFolder);
        std::cout << "\n### " << name << '\n' << study.text();
        replaceSection(page, name, study.text());
        if (options.recordsMisses)
            known.record(name, study.misses());
        misses += study.misses().size();
        for (const Miss& miss : study.misses())
            if (std::string complaint = known.complaint(name, miss); !complaint.empty())
                complaints.push_back(std::move(complaint));
    }
    writeWholeFile(pageFolder / "validation.md", page);
    std::cout << fmt::format("\nThe runs took {:.0f} minutes of one core.", records.seconds() / 60)
              << "\nWrote " << (pageFolder / "validation.md").string() << '\n'
              << fmt::format("Marks missed: {}, of which {} are new or worse.\n", misses,
                             complaints.size());
    for (const std::string& complaint : complaints)
        std::cout << "  " << complaint << '\n';
    return complaints.empty() ? 0 : 1;
}

} // namespace
} // namespace meniscus::validation

int main(int argc, char** argv)
try
{
    meniscus::validation::Options options;
    CLI::App program(
        "Runs the validation studies, writes their page, and fails if a miss is new or worse.",
        "Allrun");
    program.add_option("NAME", options.names,
                       "Studies to run; by default, all. A wrong name lists them");
    program.add_flag("--full", options.isFull, "The full form, which rewrites doc/validation.md");
    program.add_flag("--resume", options.resume, "Keep the runs that have finished before");
    program.add_flag("--record", options.recordsMisses,
                     "Accept these studies' misses into validation/misses.json");
    program.add_option("-j,--jobs", options.workers, "Runs at a time")->check(CLI::Range(1, 512));
    CLI11_PARSE(program, argc, argv);
    return meniscus::validation::validate(options);
}
catch (const std::exception& error)
{
    std::cerr << "error: " << error.what() << '\n';
    return 2;
}
