#include "Tables.hpp"

#include <meniscus/mesh/Runtime.hpp>

#include <CLI/CLI.hpp>
#include <fmt/format.h>

namespace meniscus::validation
{

void printRow(const std::vector<std::string>& cells)
{
    fmt::print("| {} |\n", fmt::join(cells, " | "));
    std::fflush(stdout);
}

void printHeader(const std::vector<std::string>& titles)
{
    fmt::print("\n");
    printRow(titles);
    printRow(std::vector<std::string>(titles.size(), "---"));
}

} // namespace meniscus::validation

int main(int argc, char** argv)
try
{
    using namespace meniscus::validation;
    CLI::App program("Measures speed and memory, beside the peers', and fails if a mark is missed.",
                     "Allbench");
    program.footer("doc/speed.md says what the peers' programs must take and print.");
    Peers peers;
    std::vector<std::filesystem::path> programs;
    program
        .add_option(
            "PROGRAM", programs,
            "Another build's meniscus, by that name; or else a Basilisk program for the drop")
        ->check(CLI::ExistingFile);
    program.add_option("--splash", peers.basiliskSplash, "A Basilisk program for the splash")
        ->check(CLI::ExistingFile);
    program.add_option("--tree-splash", peers.quadtreeSplash, "The same on Basilisk's quadtree")
        ->check(CLI::ExistingFile);
    program
        .add_option("--tree-drop", peers.quadtreeDrop, "A program for the drop on that quadtree")
        ->check(CLI::ExistingFile);
    program.add_option("--turns", peers.turns, "How often two runs take turns; the median counts")
        ->check(CLI::Range(1, 99));
    program.add_option("--bubble", peers.basiliskBubble, "A Basilisk program for Hysing's case 2")
        ->check(CLI::ExistingFile);
    program.add_option("--huang", peers.huang, "Huang et al.'s program for the drop on a cylinder")
        ->check(CLI::ExistingFile);
    program.add_option("--space", peers.basiliskSpace, "A Basilisk program for the drop in 3-D")
        ->check(CLI::ExistingFile);
    program.add_flag("--all", peers.onFineGrid, "Run Gerris and interFoam on the fine grid too");
    std::vector<std::string> tables{"suite", "others",   "splash", "levels",  "space",
                                    "peers", "packages", "scale",  "traffic", "costs"};
    program.add_option("--only", tables, "Print only these tables")
        ->check(CLI::IsMember(std::vector(tables)))
        ->delimiter(',')
        ->allow_extra_args(false);
    CLI11_PARSE(program, argc, argv);

    for (const std::filesystem::path& path : programs)
        (path.filename() == "meniscus" ? peers.otherBuild : peers.basiliskDrop) = path;

    const meniscus::Runtime runtime;
    Marks marks;
    for (const std::string& table : tables)
        if (table == "suite")
            timeSuite(peers, marks);
        else if (table == "others")
            timeOthers(peers, marks);
        else if (table == "splash")
            measureSplash(peers, marks);
        else if (table == "levels")
            measureLevels(peers, marks);
        else if (table == "space")
            measureSpace(peers, marks);
        else if (table == "peers")
            compareWithPeers(peers, marks);
        else if (table == "packages")
            compareWithPackages(peers);
        else if (table == "scale")
            measureScale(marks);
        else if (table == "traffic")
            measureTraffic();
        else
            compareCosts(marks);
    return marks.areMet() ? 0 : 1;
}
catch (const std::exception& error)
{
    std::cerr << "error: " << error.what() << '\n';
    return 2;
}
