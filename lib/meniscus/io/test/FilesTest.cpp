#include "Checks.hpp"

#include <meniscus/io/Files.hpp>
#include <meniscus/io/ResultFolder.hpp>

#include <fcntl.h>

using namespace meniscus;
using namespace meniscus::testing;

BOOST_AUTO_TEST_CASE(tablesKeepNamesAsTextAndNumbersExact)
{
    const TemporaryFolder folder;
    CsvRows table({"=1+1", "a,\"b\""});
    table << 0.1 + 0.2 << -1e-300;
    table.endRow();
    writeWholeFile(folder / "t.csv", table.text);
    BOOST_TEST(folder.read("t.csv") == "'=1+1,\"a,\"\"b\"\"\"\n0.30000000000000004,-1e-300\n");
}

BOOST_AUTO_TEST_CASE(aFailedWriteNamesTheFileAndTheCause)
{
    const TemporaryFolder folder;
    BOOST_TEST(mentions(errorOf<RunError>([&] { writeWholeFile(folder / "no/such", "text"); }),
                        {"no/such", "No such file"}));
}

BOOST_AUTO_TEST_CASE(overwritingRemovesOnlyWhatARunWrites)
{
    const TemporaryFolder folder;
    const auto refusal =
        [&](ResultFolder::Policy policy, const std::filesystem::path& caseFile = "elsewhere")
    { return errorOf([&] { ResultFolder(folder / "", policy, caseFile).prepare(); }); };
    create_directory(folder / "fields");
    for (const char* name :
         {"notes.txt", "orders.csv", "fields/fields_00007.vti", "fields/mine.vti"})
        folder.write(name, "kept");
    folder.write("caseDict", std::string(ResultFolder::caseHeading));
    BOOST_TEST(mentions(refusal({}), {"--overwrite"}));
    BOOST_TEST(mentions(refusal({.overwrite = true}, folder / "caseDict"), {"caseDict"}));
    for (const char* name : {"history.csv", "summary.json", "report.html"})
    {
        folder.write(name, "somebody's own");
        BOOST_TEST(mentions(refusal({.overwrite = true}), {"your own", name}));
        remove(folder / name);
    }
    ResultFolder(folder / "", {.overwrite = true}, "elsewhere").prepare();
    BOOST_TEST(!exists(folder / "caseDict"));
    BOOST_TEST(!exists(folder / "fields/fields_00007.vti"));
    BOOST_TEST(folder.read("notes.txt") + folder.read("orders.csv") +
                   folder.read("fields/mine.vti") ==
               "keptkeptkept");
}

BOOST_AUTO_TEST_CASE(aFolderHasOneWriter)
{
    const TemporaryFolder folder;
    ResultFolder first(folder / "new", {}, "");
    ResultFolder second(folder / "new", {.overwrite = true}, "");
    second.claim();
    first.prepare();
    BOOST_TEST(mentions(errorOf([&] { second.prepare(); }), {"another run"}));
}

BOOST_AUTO_TEST_CASE(aFolderIsLockedByAFileThatGoesWithItsHolder)
{
    const TemporaryFolder folder;
    const std::string name(FolderLock::fileName);
    // As from another machine over NFS, where only the lock on the file is seen.
    const int other = open(folder.write(name, "").c_str(), O_RDWR);
    BOOST_REQUIRE(lockf(other, F_TLOCK, 0) == 0);
    BOOST_TEST(!FolderLock(folder / "").take());
    BOOST_TEST(exists(folder / name));
    close(other);
    // What a killed run leaves stops nobody.
    BOOST_TEST(FolderLock(folder / "").take());
    BOOST_TEST(!exists(folder / name));
}
