#pragma once

#include "Shell.hpp"

namespace meniscus::testing
{

/// Compares runs that were stopped with runs that were not.
struct ResumingShell : Shell
{
    /// But for times on the clock, and for the checkpoints themselves.
    void checkSame(const std::string& one, const std::string& other) const
    {
        std::array<int, 2> counts{};
        for (int k = 0; const std::string& results : {one, other})
        {
            for (const auto& entry :
                 std::filesystem::recursive_directory_iterator(folder / results))
                if (const std::filesystem::path name = relative(entry.path(), folder / results);
                    entry.is_regular_file() && name.parent_path() != "checkpoints" &&
                    name != "summary.json" && name != "report.html")
                {
                    BOOST_TEST((folder.read(one / name) == folder.read(other / name)),
                               name << " differs");
                    ++counts[k];
                }
            ++k;
        }
        BOOST_TEST((counts[0] == counts[1] && counts[0] > 6));
        std::array summaries{summary(one), summary(other)};
        for (nlohmann::json& each : summaries)
            each.erase("loopSeconds");
        BOOST_TEST(summaries[0] == summaries[1]);
    }

    void checkResumes(const std::string& run, const std::string& launcher = "")
    {
        BOOST_TEST_INFO_SCOPE(run << launcher);
        BOOST_TEST((*this)(run + " -o whole --overwrite --set control.maxSteps=70", launcher) == 0,
                   output);
        BOOST_TEST((*this)(run + " -o parts --overwrite --set control.maxSteps=41", launcher) == 0);
        BOOST_TEST((*this)(run + " -o parts --resume --set control.maxSteps=70", launcher) == 0);
        BOOST_TEST(mentions(output, {"after 41 steps"}));
        checkSame("whole", "parts");
    }
};

} // namespace meniscus::testing
