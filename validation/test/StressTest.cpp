#include "StressCase.hpp"

#include <boost/test/unit_test.hpp>

#include <filesystem>
#include <fstream>
#include <sstream>

using namespace meniscus::validation;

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
