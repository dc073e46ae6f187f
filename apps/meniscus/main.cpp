#include "Commands.hpp"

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

int dispatch(int argc, char** argv)
{
    CLI::App program("Meniscus: two-phase flow with moving contact lines.", "meniscus");
    program.set_version_flag("--version", "meniscus " MENISCUS_VERSION);
    program.footer("Exit status: 0 done; 2 bad input, and nothing was run; 3 the run failed.");
    program.require_subcommand(0, 1);

    CaseOptions options;
    CLI::App* run = addCaseCommand(program, "run", "Run a case; also under mpirun", options);
    run->add_option("-o,--output", options.output,
                    "Where results go; by default, results beside the dictionary")
        ->type_name("DIR");
    run->add_flag("--overwrite", options.overwrite, "Replace earlier results");
    run->add_flag("--quiet", options.quiet, "Print only warnings and errors");
    const CLI::App* check = addCaseCommand(
        program, "check", "Check a case and describe it, without running it", options);

    std::string family;
    std::string name;
    CLI::App* list =
        program.add_subcommand("list", "List the strategies, their keys, defaults and units");
    list->add_option("FAMILY", family, "Such as wetting or shape");
    list->add_option("NAME", name, "One strategy of the family");

    try
    {
        program.parse(argc, argv);
    }
    catch (const CLI::ParseError& error)
    {
        return program.exit(error) == 0 ? meniscus::done : meniscus::badInput;
    }
    if (list->parsed())
        return meniscus::listCommand(family, name);
    options.onlyCheck = check->parsed();
    if (run->parsed() || check->parsed())
        return meniscus::runCommand(options);
    std::cerr << program.help();
    return meniscus::badInput;
}

} // namespace

int main(int argc, char** argv)
{
    try
    {
        return dispatch(argc, argv);
    }
    catch (const std::exception& error)
    {
        std::cerr << "error: " << error.what() << '\n';
        return meniscus::runFailed;
    }
}
