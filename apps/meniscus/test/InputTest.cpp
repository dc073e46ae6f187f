#include "Shell.hpp"

using namespace meniscus::testing;

BOOST_FIXTURE_TEST_CASE(filesAsPeopleSaveThemGiveTheSameResult, Shell)
{
    const std::string clean = folder.read("caseDict");
    BOOST_TEST((*this)("run . --set control.maxSteps=3") == 0);
    const auto inUtf16 = [&](std::string bytes, bool isBigEndian)
    {
        for (const char c : clean)
            bytes += isBigEndian ? std::string{'\0', c} : std::string{c, '\0'};
        return bytes;
    };
    const std::string forms[] = {boost::replace_all_copy(clean, "\n", "\r\n"),
                                 "\xEF\xBB\xBF" + boost::replace_all_copy(clean, " ", "\t"),
                                 inUtf16("\xFF\xFE", false),
                                 inUtf16("\xFE\xFF", true),
                                 "// caf\xE9 at 20\xB0\n" + boost::trim_copy(clean),
                                 boost::replace_all_copy(clean, " ", "\u00A0"),
                                 boost::replace_all_copy(clean, " ", "\xA0")};
    create_directory(folder / "d\u00E9j\u00E0 vu");
    for (const std::string& form : forms)
    {
        folder.write("d\u00E9j\u00E0 vu/caseDict", form);
        BOOST_TEST((*this)("run 'd\u00E9j\u00E0 vu' --overwrite --set control.maxSteps=3",
                           "LC_ALL=de_DE.UTF-8") == 0,
                   output);
        BOOST_TEST((folder.read("d\u00E9j\u00E0 vu/results/history.csv") ==
                    folder.read("results/history.csv")));
    }
}

BOOST_FIXTURE_TEST_CASE(slipsOfTheHandAreNamedWithTheirLine, Shell)
{
    const std::string good = folder.read("caseDict");
    const std::array<std::string, 4> slips[] = {
        {"sigma   0.1", "sigma   0,1", "bad:9", "decimal mark"},
        {"\"right|top\"", "\u201Cright|top\u201D", "bad:15", "curly"},
        {"sigma ", "Sigma ", "bad:9", "'Sigma'"},
        {"rho 1; mu", "rho 1 mu", "bad:7", "';'"},
        {"radius 0.5", "radius \u22120.5", "bad:18", "positive"}};
    for (const auto& [from, to, place, cause] : slips)
    {
        folder.write("bad", boost::replace_first_copy(good, from, to));
        BOOST_TEST((*this)("check bad") == 2, to);
        BOOST_TEST(mentions(output, {place, cause}));
    }
}

BOOST_FIXTURE_TEST_CASE(inputBeyondALimitIsRefused, Shell)
{
    const std::pair<std::string, std::string> excesses[] = {
        {"a (" + boost::algorithm::join(std::vector<std::string>(1'100'000, "1"), " ") + ");",
         "1000000 words"},
        {"a " + std::string(100, '(') + std::string(100, ')') + ";", "nested"},
        {std::string(std::size_t{33} << 20U, ' '), "32 MiB"},
        {"mesh { cells (900000 900000); }", "GB"},
        {"control { writeInterval 1e-9; }", "million"}};
    for (const auto& [text, cause] : excesses)
    {
        folder.write("bad", folder.read("caseDict") + text);
        BOOST_TEST((*this)("check bad") == 2);
        BOOST_TEST(mentions(output, {cause}));
    }
}
