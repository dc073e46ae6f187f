#include "CaseRun.hpp"

#include <meniscus/core/Error.hpp>

#include <boost/test/unit_test.hpp>

using namespace meniscus;
using namespace meniscus::validation;
using boost::unit_test::label;

namespace
{

const std::string grains =
    "solids={lower {shape circle; centre (151e-6 51e-6); radius 28e-6;} upper {shape circle; "
    "centre (140e-6 131e-6); radius 22e-6;}}";

Overrides joined(Overrides first, const Overrides& second)
{
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

/// A drop in a small box. Gravity keeps it from rest.
Overrides boxWith(const std::string& sides, const std::string& dropX = "60e-6")
{
    return {"mesh={size (200e-6 180e-6); cells (30 27);}", "boundaries={" + sides + "}", grains,
            "g=(0 -100)",
            "initial={drop {shape circle; centre (" + dropX + " 70e-6); radius 33e-6;}}"};
}

CaseRun stepsOf(const Overrides& overrides, const std::string& keys, const Communicator& ranks)
{
    return CaseRun(
        "slowThroat",
        joined({"schemes.tension=implicit", "control.maxSteps=4", "solvers.coupled={" + keys + "}"},
               overrides),
        ranks);
}

/// The field split shares nothing with the stream function, so each checks the other.
void checkThatSolversAgree(const Overrides& overrides, const Communicator& ranks)
{
    constexpr double tolerance = 1e-5;
    const Measures direct = stepsOf(overrides, "method direct;", Communicator::self()).last();
    BOOST_TEST(direct.maxU > 0);
    for (const char* keys : {"method auto;", "method fieldSplit;", "backend trilinos;",
                             "distribute yes;", "backend trilinos; distribute yes;"})
        if (ranks.size() > 1 || !std::string_view(keys).ends_with("yes;"))
            BOOST_TEST_CONTEXT(keys)
            {
                const CaseRun run = stepsOf(overrides, keys, ranks);
                const Measures& other = run.last();
                BOOST_TEST(std::abs(other.maxU / direct.maxU - 1) < tolerance);
                BOOST_TEST(std::abs((other.pMax - other.pMin) / (direct.pMax - direct.pMin) - 1) <
                           tolerance);
                BOOST_TEST(run.largestDrift() < 1e-10);
            }
}

std::string complaintAbout(const std::string& keys)
{
    try
    {
        stepsOf({}, keys, Communicator::self());
    }
    catch (const InputError& error)
    {
        return error.what();
    }
    return "";
}

} // namespace

BOOST_AUTO_TEST_CASE(coupledSolversAgreeOnACreepingMeniscus, *label("parallel"))
{
    checkThatSolversAgree({"Ca=1e-9", "mesh.cells=(30 20)"}, Communicator::world());
}

BOOST_AUTO_TEST_CASE(coupledSolversAgreeOnFlowsThroughPeriodicSides, *label("parallel"))
{
    checkThatSolversAgree(joined(boxWith(R"(".*" {type periodic;})"), {"g=(100 50)"}),
                          Communicator::world());
    checkThatSolversAgree(
        boxWith(
            R"("left|right" {type periodic;} top {type pressure; p 10;} bottom {type pressure;})"),
        Communicator::world());
}

BOOST_AUTO_TEST_CASE(coupledSolversAgreeRoundAnAxis)
{
    checkThatSolversAgree(
        boxWith(R"(left {type axis;} right {type wall;} "top|bottom" {type periodic;})", "0"),
        Communicator::self());
}

BOOST_AUTO_TEST_CASE(coupledSolversAgreeInSeparateRooms)
{
    checkThatSolversAgree(
        joined(boxWith(R"("left|top|bottom" {type wall;} right {type pressure;})"),
               {"solids={dam {shape box; min (121e-6 -1); max (147e-6 1);}}"}),
        Communicator::self());
}

BOOST_AUTO_TEST_CASE(implicitStepsRepeatBitForBit, *label("parallel"))
{
    for (const char* keys : {"method direct;", "method fieldSplit;"})
    {
        const auto speed = [&]
        { return stepsOf({"mesh.cells=(30 20)"}, keys, Communicator::world()).last().maxU; };
        BOOST_TEST(speed() == speed());
    }
}

BOOST_AUTO_TEST_CASE(badKeysOfTheCoupledSolverAreRefused)
{
    for (const auto& [keys, cause] : {std::pair("method cholesky;", "auto, direct, fieldSplit"),
                                      {"backend eigen;", "petsc, trilinos"},
                                      {"backend trilinos; method fieldSplit;", "only 'petsc'"},
                                      {"distribute perhaps;", "auto, yes, no"},
                                      {"tolerance 1e-3;", "tolerance"}})
        BOOST_TEST(complaintAbout(keys).find(cause) != std::string::npos, keys);
}
