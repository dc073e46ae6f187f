#include "Shell.hpp"

#include <vtkCell.h>
#include <vtkCellData.h>
#include <vtkDataArray.h>
#include <vtkNew.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLPUnstructuredGridReader.h>

using namespace meniscus::testing;

BOOST_FIXTURE_TEST_CASE(paraViewsReaderFindsAllLevelsAndTheWholeDrop, Shell)
{
    BOOST_TEST((*this)("run '" MENISCUS_TUTORIALS "/sessileDrop' -o results --set "
                       "'mesh={size (8 8); cells (256 256); adapt {levels 3;}}' --set "
                       "control.maxSteps=5",
                       twoRanks) == 0,
               output);
    BOOST_TEST(mentions(folder.read("results/fields.pvd"), {"00001.pvtu"}));
    BOOST_TEST(mentions(folder.read("results/report.html"), {"\"levels\":["}));
    BOOST_TEST(summary()["cells"] >= last("cells"));

    const vtkNew<vtkXMLPUnstructuredGridReader> reader;
    reader->SetFileName((folder / "results/fields/fields_00001.pvtu").c_str());
    reader->Update();
    vtkUnstructuredGrid& grid = *reader->GetOutput();
    BOOST_REQUIRE(grid.GetNumberOfCells() == last("cells"));
    double area = 0;
    double volume = 0;
    for (vtkIdType cell = 0; cell < grid.GetNumberOfCells(); ++cell)
    {
        const double* bounds = grid.GetCell(cell)->GetBounds();
        const double side = bounds[1] - bounds[0];
        BOOST_TEST(side == std::exp2(-2 - grid.GetCellData()->GetArray("level")->GetTuple1(cell)));
        area += side * side;
        volume += side * side * grid.GetCellData()->GetArray("alpha")->GetTuple1(cell);
    }
    BOOST_TEST(area == 64);
    BOOST_TEST(std::abs(volume / last("volume") - 1) < 1e-12);
}

BOOST_FIXTURE_TEST_CASE(usersSolversRunOnLevelsUnchanged, Shell)
{
    const auto compare = [&](const std::string& run, const std::string& adapt, const char* column)
    {
        BOOST_TEST_INFO_SCOPE(run);
        BOOST_TEST((*this)(run + " -o uniform --overwrite") == 0, output);
        BOOST_TEST((*this)(run + " -o results --overwrite --set 'mesh.adapt=" + adapt + "'") == 0,
                   output);
        BOOST_TEST(last("cells") < summary("uniform")["cells"]);
        BOOST_TEST(std::abs(last(column) / last(column, "uniform") - 1) < 5e-3);
    };
    program = MENISCUS_BUILT "/heatedFlow";
    compare("run '" MENISCUS_TUTORIALS "/marangoni' --set n=96 --set control.maxSteps=40",
            "{levels 2;}", "maxU");
    program = MENISCUS_BUILT "/scalarTransport";
    compare("run '" MENISCUS_TUTORIALS "/scalarTransport/cube' --set 'mesh.cells=(64 64 64)' "
            "--set control.endTime=0.03",
            "{levels 1; regions {ball {shape sphere; centre (0.5 0.5 0.5); radius 0.2; level 1;}}}",
            "middle.c");
}
