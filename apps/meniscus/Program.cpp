#include "Commands.hpp"

#include <meniscus/core/Error.hpp>
#include <meniscus/program/Program.hpp>
#include <meniscus/study/WorkerPool.hpp>

#include <CLI/CLI.hpp>

#include <iostream>

namespace
{

using meniscus::CaseOptions;

CLI::App* addCaseCommand(CLI::App& program, const std::string& name, const std::string& description,
                         CaseOptions& options)
{
    CLI::App* command = program.add_subcommand(name, description);
    command->add_option("CASE", options.path, "A dictionary file, or a folder that holds caseDict")
        ->required();
    command->add_option("--set", options.overrides, "Set a key by its dotted path; may be repeated")
        ->type_name("KEY=VALUE")
        ->allow_extra_args(false);
    return command;
}

void addOutputOptions(CLI::App& command, CaseOptions& options)
{
    command
        .add_option("-o,--output", options.output,
                    "Where results go; by default, results beside the dictionary")
        ->type_name("DIR");
    command.add_flag("--resume", options.resume, "Go on from where an earlier command stopped");
    command.add_flag("--overwrite", options.overwrite, "Replace earlier results");
    command.add_flag("--quiet", options.quiet, "Print only warnings and errors");
}

CLI::App* addCompareCommand(CLI::App& program, CaseOptions& options, meniscus::ComparisonPlan& plan)
{
    CLI::App* command =
        addCaseCommand(program, "compare",
                       "Run every combination of some keys, and set them side by side", options);
    command
        ->add_option("--vary", plan.varied,
                     "A key and its values, or KEY=FROM:TO:COUNT; may be repeated")
        ->type_name("KEY=A,B,C")
        ->allow_extra_args(false)
        ->required();
    command
        ->add_option("--average", plan.averaged,
                     "Take means over a varied key, as over the radius of an initial region")
        ->type_name("KEY")
        ->allow_extra_args(false);
    plan.workers = meniscus::WorkerPool::availableCores();
    command->add_option("-j,--jobs", plan.workers, "Runs at a time; by default, one on each core")
        ->type_name("N")
        ->check(CLI::Range(1, 512));
    addOutputOptions(*command, options);
    return command;
}

void addLibraryOptions(CLI::App& command, meniscus::LibraryOptions& options)
{
    command
        .add_option("--libs", options.files, "Load a library of strategies first; may be repeated")
        ->type_name("FILE")
        ->allow_extra_args(false);
    command.add_option("--case", options.casePath, "Load the libraries that a case names")
        ->type_name("CASE");
}

int dispatch(int argc, char** argv)
{
    CLI::App program("Meniscus: two-phase flow with moving contact lines.",
                     std::filesystem::path(argv[0]).filename());
    program.set_version_flag("--version", "meniscus " MENISCUS_VERSION);
    program.footer("Exit status: 0 done; 2 bad input, and nothing was run; 3 the run failed; 130 "
                   "or 143 stopped by a signal, with a checkpoint.");
    program.require_subcommand(0, 1);

    CaseOptions options;
    CLI::App* run = addCaseCommand(program, "run", "Run a case; also under mpirun", options);
    addOutputOptions(*run, options);
    run->add_option("-j,--jobs", options.ranks, "Share the case among N ranks of this machine")
        ->type_name("N")
        ->check(CLI::Range(1, 512));
    run->add_flag("--profile", options.profile, "Print where the time went");
    const CLI::App* check = addCaseCommand(
        program, "check", "Check a case and describe it, without running it", options);

    meniscus::ComparisonPlan plan;
    const CLI::App* compare = addCompareCommand(program, options, plan);

    std::string tutorial;
    std::string folder;
    CLI::App* copy = program.add_subcommand("new", "Copy a tutorial to start from");
    copy->add_option("TUTORIAL", tutorial, "Such as sessileDrop; a wrong name lists them")
        ->required();
    copy->add_option("DIR", folder, "The folder to copy it to")->required();

    std::string family;
    std::string name;
    CLI::App* list =
        program.add_subcommand("list", "List the strategies, their keys, defaults and units");
    list->add_option("FAMILY", family, "Such as wetting or shape");
    list->add_option("NAME", name, "One strategy of the family");
    bool asMarkdown = false;
    list->add_flag("--markdown", asMarkdown, "As the manual's reference page");
    meniscus::LibraryOptions libraries;
    addLibraryOptions(*list, libraries);

    CLI::App* test =
        program.add_subcommand("test", "Run the checks that every wetting model must pass");
    test->add_option("MODEL", name, "A wetting model")->required();
    addLibraryOptions(*test, libraries);

    std::string foamCase;
    CLI::App* import = program.add_subcommand("import", "Turn an interFoam case into DIR/caseDict");
    import->add_option("FOAM_CASE", foamCase, "The folder that holds system and constant")
        ->required();
    import->add_option("-o,--output", folder, "Where the dictionary goes")
        ->type_name("DIR")
        ->required();

    try
    {
        program.parse(argc, argv);
    }
    catch (const CLI::ParseError& error)
    {
        return program.exit(error) == 0 ? meniscus::done : meniscus::badInput;
    }
    libraries.load();
    if (list->parsed())
        return meniscus::listCommand(family, name, asMarkdown);
    if (test->parsed())
        return meniscus::testCommand(name);
    if (import->parsed())
        return meniscus::importCommand(foamCase, folder);
    if (copy->parsed())
        return meniscus::newCommand(tutorial, folder);
    if (compare->parsed())
        return meniscus::compareCommand(options, plan);
    options.onlyCheck = check->parsed();
    if (run->parsed() || check->parsed())
        return meniscus::runCommand(options);
    std::cerr << program.help();
    return meniscus::badInput;
}

} // namespace

int meniscus::runProgram(int argc, char** argv)
{
    try
    {
        return dispatch(argc, argv);
    }
    catch (const std::exception& error)
    {
        std::cerr << "error: " << error.what() << '\n';
        return dynamic_cast<const meniscus::InputError*>(&error) != nullptr ? meniscus::badInput
                                                                            : meniscus::runFailed;
    }
}
