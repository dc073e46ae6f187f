#include "Checks.hpp"

#include <meniscus/io/Files.hpp>
#include <meniscus/io/ResultFolder.hpp>

using namespace meniscus;
using namespace meniscus::testing;

BOOST_AUTO_TEST_CASE(tablesKeepNamesAsTextAndNumbersExact)
{
    const TemporaryFolder folder;
    CsvFile table(folder / "t.csv", {"=1+1", "a,\"b\""});
    table << 0.1 + 0.2 << -1e-300;
    table.endRow();
    table.flush();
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
    ResultFolder(folder / "", false, "elsewhere").prepare();
    create_directory(folder / "fields");
    for (const char* name :
         {"history.csv", "caseDict", "notes.txt", "fields/fields_00007.vti", "fields/mine.vti"})
        folder.write(name, "kept");
    BOOST_TEST(
        mentions(errorOf([&] { ResultFolder(folder / "", false, "elsewhere"); }), {"--overwrite"}));
    BOOST_TEST(mentions(errorOf([&] { ResultFolder(folder / "", true, folder / "caseDict"); }),
                        {"caseDict"}));
    ResultFolder(folder / "", true, "elsewhere").prepare();
    BOOST_TEST(!exists(folder / "history.csv"));
    BOOST_TEST(!exists(folder / "fields/fields_00007.vti"));
    BOOST_TEST(folder.read("notes.txt") + folder.read("fields/mine.vti") == "keptkept");

    folder.write("caseDict", "somebody's own");
    BOOST_TEST(
        mentions(errorOf([&] { ResultFolder(folder / "", true, "elsewhere"); }), {"caseDict"}));
}
