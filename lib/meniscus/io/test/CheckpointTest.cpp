#include "Checks.hpp"

#include <meniscus/io/CheckpointReader.hpp>
#include <meniscus/io/CheckpointWriter.hpp>
#include <meniscus/io/Files.hpp>

#include <sys/resource.h>

#include <csignal>
#include <numeric>
#include <random>

using namespace meniscus;
using namespace meniscus::testing;
using namespace std::string_literals;
using boost::unit_test::label;
namespace fs = std::filesystem;

namespace
{

/// All ranks write, in several rounds, and rows straddle the pieces.
constexpr CheckpointPieces inSmallPieces{.largest = 1001, .smallestSharedField = 0};

/// Short rows in no order, with gaps between them, dealt to the first `owners` ranks.
struct Scattered
{
    Scattered(Index cellCount, int rank, int owners) : own(cellCount), whole(cellCount)
    {
        std::minstd_rand random(1);
        for (Index first = 0, count = 0; first < cellCount; first += count)
        {
            count = std::min(cellCount - first, Index(1 + random() % 8));
            if (random() % 5 == 0)
                continue;
            std::iota(&whole[first], &whole[first] + count, double(first) + 0.5);
            if (int(random() % owners) != rank)
                continue;
            std::copy_n(&whole[first], count, &own[first]);
            rows.push_back({first, &own[first], count});
        }
        std::ranges::shuffle(rows, random);
    }

    std::vector<double> own;
    std::vector<double> whole;
    std::vector<CheckpointWriter::Row> rows;
};

void save(const Communicator& ranks, const fs::path& file, Index cellCount, int owners,
          CheckpointPieces pieces = {})
{
    CheckpointWriter writer(ranks, file, pieces);
    std::vector<double> numbers(1 + ranks.rank(), 0.25 + ranks.rank());
    std::vector<double> none;
    writer.keep("time", numbers);
    for (const char* name : {"U.0", "U.1"})
        writer.keepCells(name, cellCount, Scattered(cellCount, ranks.rank(), owners).rows);
    writer.keep("none", none);
    writer.finish();
}

std::vector<double> numbersOf(const fs::path& file, const std::string& name)
{
    std::vector<double> numbers{-1};
    CheckpointReader(file, true).keep(name, numbers);
    return numbers;
}

std::string contentOf(const fs::path& file)
{
    return startOf(file, file_size(file));
}

std::string withChecksum(const std::string& bytes)
{
    Checksum checksum;
    checksum.add(bytes);
    return bytes + checksum.bytes();
}

struct Saving
{
    /// The root's folder must outlast what the others read.
    ~Saving() { ranks.any(true); }

    Communicator ranks = Communicator::world();
    TemporaryFolder folder;
    fs::path shared = ranks.joinedText(ranks.isRoot() ? (folder / "shared").string() : "");
    fs::path file = shared / "a.checkpoint";
};

} // namespace

BOOST_FIXTURE_TEST_CASE(scatteredRowsGiveTheSameFileOnAnyRanks, Saving, *label("parallel"))
{
    for (const Index cellCount : {0, 1, 30011})
    {
        save(Communicator::self(), folder / "alone", cellCount, 1);
        for (const CheckpointPieces pieces : {CheckpointPieces{}, inSmallPieces, {.largest = 1001}})
            for (const int owners : {1, ranks.size()})
            {
                save(ranks, file, cellCount, owners, pieces);
                BOOST_TEST((contentOf(file) == folder.read("alone")));
                BOOST_TEST(std::distance(fs::directory_iterator(shared), {}) == 1);
                ranks.any(true);
            }
        Scattered field(cellCount, ranks.rank(), ranks.size());
        BOOST_TEST(numbersOf(file, "U.1") == field.whole);
        BOOST_TEST(numbersOf(file, "time") == std::vector{0.25});
        BOOST_TEST(numbersOf(file, "none").empty());

        const std::vector<double> expected = field.own;
        std::ranges::fill(field.own, 0);
        CheckpointReader reader(file, false);
        reader.keepCells("U.0", cellCount, field.rows);
        BOOST_TEST(field.own == expected);
        BOOST_TEST(mentions(errorOf([&] { reader.keepCells("U.0", cellCount + 1, {}); }), {"U.0"}));
    }
}

BOOST_FIXTURE_TEST_CASE(anArrayMayHaveAnyName, Saving, *label("parallel"))
{
    const std::vector<std::string> names{
        "a",     "a/b",   "/a",  "a/",    ".",
        "..",    "./a",   "%2E", "a%2Fb", "%",
        "a b\n", "a\0b"s, "θ",   "\xff",  std::string(Hdf5Output::longestName, '/')};
    CheckpointWriter writer(ranks, file, inSmallPieces);
    writer.keepCells("cells/all", 3, {});
    for (double k = 0; const std::string& name : names)
        writer.keep(name, ++k);
    BOOST_CHECK_THROW(writer.keepCells("a/b", 3, {}), std::logic_error);
    writer.finish();
    for (double k = 0; const std::string& name : names)
        BOOST_TEST(numbersOf(file, name) == std::vector{++k});
    BOOST_TEST(numbersOf(file, "cells/all") == std::vector(3, 0.0));
    BOOST_TEST(!CheckpointReader(file, true).has("cells"));
}

BOOST_FIXTURE_TEST_CASE(aCheckpointMayLieInAnyFolder, Saving, *label("parallel"))
{
    for (const std::string& name : {"nfs:12:30"s, std::string(250, 'f')})
    {
        save(ranks, shared / name / "a", 100, ranks.size(), inSmallPieces);
        BOOST_TEST(numbersOf(shared / name / "a", "U.0") == Scattered(100, 0, 1).whole);
    }
}

BOOST_FIXTURE_TEST_CASE(aLimitOnOneRankFailsAllAndLeavesTheOldFile, Saving, *label("parallel"))
{
    save(ranks, file, 10, 1);
    const std::string before = contentOf(file);
    rlimit usual{};
    getrlimit(RLIMIT_FSIZE, &usual);
    const auto handler = std::signal(SIGXFSZ, SIG_IGN);
    // Before the file is made, and at each field.
    for (const rlim_t bytes : {100, 100000, 300000})
        for (int limited = 0; limited < ranks.size(); ++limited)
        {
            const rlimit limit{ranks.rank() == limited ? bytes : usual.rlim_cur, usual.rlim_max};
            setrlimit(RLIMIT_FSIZE, &limit);
            const std::string error =
                errorOf<RunError>([&] { save(ranks, file, 20000, ranks.size(), inSmallPieces); });
            setrlimit(RLIMIT_FSIZE, &usual);
            ranks.any(true);
            BOOST_TEST(mentions(error, {"cannot write", "a.checkpoint", "File too large"}));
            BOOST_TEST((contentOf(file) == before));
            BOOST_TEST(std::distance(fs::directory_iterator(shared), {}) == 1);
            ranks.any(true);
        }
    std::signal(SIGXFSZ, handler);
    save(ranks, file, 20, ranks.size(), inSmallPieces);
    BOOST_TEST(numbersOf(file, "U.0").size() == 20);
}

BOOST_FIXTURE_TEST_CASE(anUnfinishedCheckpointLeavesNoFile, Saving, *label("parallel"))
{
    CheckpointWriter(ranks, file, inSmallPieces).keepCells("U.0", 3000, {});
    ranks.any(true);
    BOOST_TEST(is_empty(shared));
}

BOOST_FIXTURE_TEST_CASE(aCheckpointHasNoTimeStamps, Saving)
{
    save(ranks, file, 10, 1);
    const std::string before = contentOf(file);
    // HDF5's stamps count whole seconds.
    usleep(1100000);
    save(ranks, file, 10, 1);
    BOOST_TEST((contentOf(file) == before));
}

BOOST_FIXTURE_TEST_CASE(anyChangedByteOrCutSpoilsACheckpoint, Saving)
{
    save(ranks, file, 10, 1);
    const std::string version1 =
        withChecksum("MENISCUS\1\0\0\0\4\0\0\0time\1\0\0\0\0\0\0\0\0\0\0\0\0\0\xd0\x3f\0\0\0\0"s);
    for (const std::string& bytes : {version1, contentOf(file)})
    {
        BOOST_TEST(numbersOf(folder.write("whole", bytes), "time") == std::vector{0.25});
        RawFile changed(folder / "whole");
        for (std::size_t at = 0; at < bytes.size(); ++at)
        {
            changed.write(at, std::string(1, char(bytes[at] ^ 4)));
            BOOST_CHECK_THROW(CheckpointReader(folder / "whole", true), DamagedCheckpoint);
            changed.write(at, bytes.substr(at, 1));
        }
        for (std::size_t length = bytes.size(); length-- > 0;)
        {
            changed.resize(length);
            BOOST_CHECK_THROW(CheckpointReader(folder / "whole", true), DamagedCheckpoint);
        }
    }
}

BOOST_FIXTURE_TEST_CASE(aLaterVersionIsRefusedAndAnEmptyBodyIsDamage, Saving)
{
    const auto open = [&](const std::string& bytes)
    { const CheckpointReader reader(folder.write("file", withChecksum(bytes)), true); };
    BOOST_TEST(mentions(errorOf([&] { open("MENISCUS\3\0\0\0"s); }), {"format 3", "later"}));
    BOOST_TEST(mentions(errorOf<DamagedCheckpoint>([&] { open(checkpointHeading()); }), {"HDF5"}));
}
