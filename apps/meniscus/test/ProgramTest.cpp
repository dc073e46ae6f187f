#include "Shell.hpp"

#include <boost/algorithm/string.hpp>
#include <fmt/core.h>
#include <vtkCellData.h>
#include <vtkDataArray.h>
#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkXMLImageDataReader.h>
#include <vtkXMLPImageDataReader.h>

#include <sys/wait.h>

#include <regex>

using namespace meniscus::testing;

BOOST_FIXTURE_TEST_CASE(helpVersionAndList, Shell)
{
    BOOST_TEST((*this)("--help") == 0);
    BOOST_TEST(mentions(output, {"run", "check", "list"}));
    BOOST_TEST((*this)("--version") == 0);
    BOOST_TEST(mentions(output, {MENISCUS_VERSION}));
    BOOST_TEST((*this)("list") == 0);
    BOOST_TEST(mentions(output, {"IVHF", "THINC", "MYC", "periodic", "halfPlane", "petsc",
                                 "advection", "(default 90)", "[m]"}));
    BOOST_TEST((*this)("list wetting none") == 2);
    BOOST_TEST(mentions(output, {"HHF"}));
    BOOST_TEST((*this)("run") == 2);
}

BOOST_FIXTURE_TEST_CASE(checkDescribesAndWritesNothing, Shell)
{
    BOOST_TEST((*this)("check . --set theta=1.57") == 0);
    BOOST_TEST(mentions(output, {"IVHF", "La = 31.", "Oh = 0.179", "Bo = 0", "0.04587 s",
                                 "against viscosity", "2181 steps", "MB", "degrees"}));
    BOOST_TEST((*this)("check . --set water.mu=0.001 --set air.mu=0.001") == 0);
    BOOST_TEST(mentions(output, {"0.009856 s, set by surface tension;", "10147 steps"}));
    BOOST_TEST(!exists(folder / "results"));
}

BOOST_FIXTURE_TEST_CASE(aRunWritesEveryFileAndItsCaseRunsAgain, Shell)
{
    BOOST_TEST((*this)("run . --set control.endTime=1 --set control.writeInterval=0.4 --set "
                       "'probes.in=(0.1 0.1)'") == 0);
    BOOST_TEST(std::ranges::count(output, '\n') < 25);
    BOOST_TEST(summary()["status"] == "endTime");
    BOOST_TEST(summary()["time"] == 1.0);
    BOOST_TEST(summary()["cells"] == 4096);
    const std::string history = folder.read("results/history.csv");
    BOOST_TEST(history.starts_with("time,deltaT,volume,maxU,maxCa,pMin,pMax,centroidX,centroidY,in."
                                   "p,in.Ux,in.Uy,in.alpha,saturation,momentumX,momentumY,"
                                   "kineticEnergy,surfaceEnergy,potentialEnergy\n0,"));
    BOOST_TEST(std::ranges::count(history, '\n') == summary()["steps"].get<long>() + 2);
    BOOST_TEST(folder.read("results/contactLines.csv")
                   .starts_with("time,wall,x,y,angle,speed\n0,bottom,0.5"));
    BOOST_TEST(folder.read("results/interface.csv").starts_with("x0,y0,x1,y1,kappa\n"));
    BOOST_TEST(mentions(folder.read("results/fields.pvd"),
                        {"\"0.4\"", "\"0.8\"", "fields/fields_00003.vti"}));
    BOOST_TEST(mentions(folder.read("results/interface.pvd"), {"fields/interface_00003.vtp"}));

    const vtkNew<vtkXMLImageDataReader> reader;
    reader->SetFileName((folder / "results/fields/fields_00003.vti").c_str());
    reader->Update();
    vtkCellData* data = reader->GetOutput()->GetCellData();
    for (const char* name : {"alpha", "fluidFraction", "U", "p", "kappa"})
        BOOST_REQUIRE(
            (data->GetArray(name) != nullptr && data->GetArray(name)->GetDataType() == VTK_DOUBLE));
    double volume = 0;
    for (int cell = 0; cell < 4096; ++cell)
        volume += data->GetArray("alpha")->GetTuple1(cell) / 1024;
    BOOST_TEST(std::abs(volume - summary()["volume"].get<double>()) < 1e-14);

    BOOST_TEST((*this)("run . --set control.endTime=0.1") == 2);
    BOOST_TEST(folder.read("results/history.csv") == history);
    BOOST_TEST((*this)("run results/caseDict -o again --quiet") == 0);
    BOOST_TEST(output == "");
    BOOST_TEST(folder.read("again/history.csv") == history);

    BOOST_TEST((*this)("run results/caseDict -o parallel", twoRanks) == 0);
    BOOST_TEST(std::abs(summary("parallel")["meanCurvature"].get<double>() -
                        summary()["meanCurvature"].get<double>()) < 1e-6);
    BOOST_TEST(mentions(folder.read("parallel/fields.pvd"), {"fields/fields_00003.pvti"}));
    const vtkNew<vtkXMLPImageDataReader> pieces;
    pieces->SetFileName((folder / "parallel/fields/fields_00003.pvti").c_str());
    pieces->Update();
    BOOST_REQUIRE(pieces->GetOutput()->GetNumberOfCells() == 4096);
    for (const char* name : {"alpha", "U", "p"})
    {
        vtkDataArray* joined = pieces->GetOutput()->GetCellData()->GetArray(name);
        double difference = 0;
        for (int cell = 0; cell < 4096; ++cell)
            difference =
                std::max(difference, std::abs(joined->GetComponent(cell, 0) -
                                              data->GetArray(name)->GetComponent(cell, 0)));
        BOOST_TEST(difference < 1e-6, name);
    }
    BOOST_TEST((*this)("run results/caseDict -o parallel --overwrite --set control.maxSteps=0") ==
               0);
    BOOST_TEST(std::distance(std::filesystem::directory_iterator(folder / "parallel/fields"), {}) ==
               2);
}

BOOST_FIXTURE_TEST_CASE(aProfileCountsEveryStep, Shell)
{
    BOOST_TEST((*this)("run . --quiet --profile --set control.maxSteps=17", twoRanks) == 0);
    BOOST_TEST(mentions(
        output, {"set-up", "output", "equation for U", "iterations each", "halo exchanges"}));
    BOOST_TEST(std::regex_search(output, std::regex(R"(\n  steps .* 17\n)")));
    BOOST_TEST(std::regex_search(output, std::regex(R"(\n      advection .* 34\n)")));
}

BOOST_FIXTURE_TEST_CASE(badInputExitsTwoBeforeAnythingIsWritten, Shell)
{
    const std::string good = folder.read("caseDict");
    const std::array<std::string, 4> faults[] = {
        {"sigma   0.1;", "sigma   0.1", "bad:9", "';'"},
        {"steadyTolerance", "steadyTolerence", "bad:21", "'steadyTolerance'"},
        {"IVHF", "IHVF", "bad:20", "HHF"},
        {"radius 0.5;", "", "bad:18", "'radius' is missing"},
        {"water   { rho 1", "water   { rho -1", "bad:7", "positive"},
        {"theta   30", "theta   180", "bad:14", "between 0 and 180"},
        {"(64 64)", "(64 32)", "bad:4", "square"},
        {"type symmetry", "type periodic", "bad:13", "'right'"},
        {"type symmetry", "type velocity; U (1 0)", "bad:13", "flows in"},
        {"wetting IVHF", "wetting Huang", "bad:20", "IVHF"},
        {"wetting IVHF", "wetting IVHF; interface THINC", "bad:20", "Brackbill"}};
    for (const auto& [from, to, place, cause] : faults)
    {
        folder.write("bad", boost::replace_first_copy(good, from, to));
        BOOST_TEST((*this)("run bad") == 2, to);
        BOOST_TEST(mentions(output, {place, cause}));
        BOOST_TEST(!exists(folder / "results"));
    }
    BOOST_TEST((*this)("run nowhere") == 2);
    BOOST_TEST((*this)("run . --set sigma=-1", twoRanks) == 2);
    BOOST_TEST(output.find("error:") == output.rfind("error:"));
}

BOOST_FIXTURE_TEST_CASE(aRunThatDivergesExitsThreeAndSaysWhereAndWhen, Shell)
{
    BOOST_TEST((*this)("run . --set 'boundaries.top={type wall; U \"1/(0.05 - t)\";}' --set "
                       "'mesh.cells=(16 16)'") == 3);
    BOOST_TEST(mentions(output, {"diverged in step", "at t = 0.0", "near ("}));
    BOOST_TEST(summary()["status"] == "failed");

    // Its last good state is there to be looked at.
    const vtkNew<vtkXMLImageDataReader> reader;
    reader->SetFileName((folder / "results/fields/fields_00001.vti").c_str());
    reader->Update();
    vtkDataArray* U = reader->GetOutput()->GetCellData()->GetArray("U");
    BOOST_REQUIRE(U != nullptr);
    BOOST_TEST((U->GetMaxNorm() > 1 && std::isfinite(U->GetMaxNorm())));
}

BOOST_FIXTURE_TEST_CASE(everyTutorialTakesAFewSteps, Shell)
{
    for (const auto& tutorial : std::filesystem::directory_iterator(MENISCUS_TUTORIALS))
        if (tutorial.is_directory() && !exists(tutorial.path() / "CMakeLists.txt"))
        {
            BOOST_TEST((*this)(fmt::format(
                           "run '{}' -o results --overwrite --quiet --set control.maxSteps=5",
                           tutorial.path().string())) == 0,
                       output);
            BOOST_TEST(output == "");
            BOOST_TEST(summary()["status"] == "maxSteps");
        }
}

BOOST_FIXTURE_TEST_CASE(newCopiesATutorialAndReplacesNothing, Shell)
{
    BOOST_TEST((*this)("new dropOnCylinder 'my drop'") == 0);
    BOOST_TEST(mentions(folder.read("my drop/README.md"), {"picture.png"}));
    BOOST_TEST(exists(folder / "my drop/picture.png"));
    BOOST_TEST((*this)("check 'my drop'") == 0);
    const std::string mine = folder.read("caseDict");
    BOOST_TEST((*this)("new cavity .") == 2);
    BOOST_TEST((folder.read("caseDict") == mine && !exists(folder / "README.md")));
    BOOST_TEST((*this)("new ../apps other") == 2);
    BOOST_TEST(mentions(output, {"porousMedium", "sessileDrop"}));
}

BOOST_FIXTURE_TEST_CASE(checkTellsOfPoresAndRefusesWallsThatCannotBe, Shell)
{
    const std::string pores = "check '" MENISCUS_TUTORIALS "/poreImage' ";
    BOOST_TEST((*this)(pores) == 0);
    BOOST_TEST(mentions(output, {"porosity     0.", "left connects to right"}));
    BOOST_TEST((*this)(pores + "--set 'solids.dam={shape box; min (9e-4 -1); max (9.5e-4 1);}' "
                               "--set boundaries.left.U='(0 0)'") == 0);
    BOOST_TEST(mentions(output, {"2 separate bodies", "left does not connect to right"}));

    folder.write("black.pgm", "P2 2 2 1 0 0 0 0");
    const std::pair<std::string, std::string> faults[] = {
        {R"(solids.rock={shape image; file "black.pgm";})", "no fluid"},
        {R"(solids.rock={shape image; file "absent.png";})", "absent.png"},
        {"boundaries.bottom.contactAngle={type hysteresis; advancing 60; receding 70;}", "above"},
        {"boundaries.right.type=axis", "left"}};
    for (const auto& [setting, cause] : faults)
    {
        BOOST_TEST((*this)(fmt::format("run . --set schemes.wetting=arc --set '{}'", setting)) ==
                   2);
        BOOST_TEST(mentions(output, {cause}));
        BOOST_TEST(!exists(folder / "results"));
    }
}

BOOST_FIXTURE_TEST_CASE(anImportedCaseRunsAndReplacesNothing, Shell)
{
    const std::string import = "import '" MENISCUS_SOURCE "/validation/benchmark/interFoam' -o ";
    BOOST_TEST((*this)(import + "drop") == 0, output);
    BOOST_TEST(mentions(output, {"changed ", "ignored      system/fvSchemes"}));
    BOOST_TEST((*this)("run drop -o results") == 0, output);
    BOOST_TEST(summary()["radiusError"].get<double>() < 5e-3);
    const std::string mine = folder.read("caseDict");
    BOOST_TEST((*this)(import + ".") == 2);
    BOOST_TEST(folder.read("caseDict") == mine);
}
