#include "StressCase.hpp"

#include <boost/test/unit_test.hpp>

#include <filesystem>
#include <fstream>
#include <functional>
#include <sstream>

using namespace meniscus::validation;

namespace
{

/// MENISCUS_STRESS_CASES asks for more.
void checkOnAllRanks(const std::function<StressCase(int)>& caseOf)
{
    const char* asked = std::getenv("MENISCUS_STRESS_CASES");
    for (int seed = 101; seed < 101 + (asked != nullptr ? std::stoi(asked) : 4); ++seed)
    {
        const std::string fault = caseOf(seed).fault(meniscus::Communicator::world());
        BOOST_TEST((fault.empty() || fault.starts_with("refused")),
                   "seed " << seed << ": " << fault);
    }
}

} // namespace

// Each is kept as a file, since a seed's case changes with the generator.
BOOST_AUTO_TEST_CASE(casesThatOnceFailedStayMended)
{
    int count = 0;
    for (const auto& file :
         std::filesystem::directory_iterator(MENISCUS_SOURCE "/validation/stress/cases"))
    {
        StressCase kept(0, false);
        kept.text = (std::ostringstream() << std::ifstream(file.path()).rdbuf()).str();
        BOOST_TEST(kept.fault() == "", file.path());
        ++count;
    }
    BOOST_TEST(count > 0);
}

BOOST_AUTO_TEST_CASE(randomCasesWithLevelsRunOnAllRanks, *boost::unit_test::label("parallel"))
{
    checkOnAllRanks([](int seed) { return StressCase(seed, seed % 2 == 0, true); });
}

BOOST_AUTO_TEST_CASE(randomCasesInSpaceRunOnAllRanks, *boost::unit_test::label("parallel"))
{
    checkOnAllRanks(StressCase::inSpace);
}
