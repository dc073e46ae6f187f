#include <meniscus/io/Files.hpp>
#include <meniscus/io/ResultFolder.hpp>
#include <meniscus/io/Snapshot.hpp>
#include <meniscus/io/VtkSeries.hpp>

#include <fmt/core.h>
#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkImageData.h>
#include <vtkIntArray.h>
#include <vtkNew.h>
#include <vtkPoints.h>
#include <vtkPolyData.h>
#include <vtkXMLImageDataWriter.h>
#include <vtkXMLPolyDataWriter.h>

namespace meniscus
{
namespace
{

template <class Writer>
std::string xmlOf(vtkDataObject* data)
{
    const vtkNew<Writer> writer;
    writer->SetInputData(data);
    writer->SetDataModeToBinary();
    writer->SetCompressionLevel(1);
    writer->WriteToOutputStringOn();
    if (writer->Write() != 1)
        throw RunError("VTK could not encode the results");
    return writer->GetOutputString();
}

/// Collective; the root gets the text.
std::string imageOf(const Outputs& outputs)
{
    const Mesh<2>& mesh = *outputs.mesh;
    const Grid<2>& grid = mesh.grid();
    const vtkNew<vtkImageData> image;
    image->SetDimensions(grid.cells[0] + 1, grid.cells[1] + 1, 1);
    image->SetOrigin(grid.origin[0], grid.origin[1], 0);
    image->SetSpacing(grid.spacing, grid.spacing, grid.spacing);

    std::vector<OutputField> fields = outputs.fields;
    fields.push_back({"fluidFraction", {mesh.fraction()}});
    for (const OutputField& field : fields)
    {
        // ParaView draws only vectors of three components.
        const vtkNew<vtkDoubleArray> array;
        array->SetName(field.name.c_str());
        array->SetNumberOfComponents(field.components.size() == 1 ? 1 : 3);
        array->SetNumberOfTuples(mesh.ranks().isRoot() ? vtkIdType(grid.cellCount()) : 0);
        array->FillValue(0);
        for (int k = 0; k < std::ssize(field.components); ++k)
            for (vtkIdType cell = 0;
                 const double value : gatherCells(mesh, field.components[k], field.constant))
                array->SetTypedComponent(cell++, k, value);
        image->GetCellData()->AddArray(array);
    }
    image->GetCellData()->SetActiveScalars("alpha");
    image->GetCellData()->SetActiveVectors("U");
    return mesh.ranks().isRoot() ? xmlOf<vtkXMLImageDataWriter>(image) : "";
}

std::string linesOf(const std::vector<Piece>& pieces)
{
    const vtkNew<vtkPoints> points;
    const vtkNew<vtkCellArray> lines;
    const vtkNew<vtkDoubleArray> curvatures;
    const vtkNew<vtkIntArray> isWall;
    points->SetDataTypeToDouble();
    curvatures->SetName("kappa");
    isWall->SetName("wall");
    for (const Piece& piece : pieces)
    {
        lines->InsertNextCell(2);
        for (const Point& end : {piece.segment.from, piece.segment.to})
            lines->InsertCellPoint(points->InsertNextPoint(end[0], end[1], 0));
        curvatures->InsertNextValue(piece.curvature);
        isWall->InsertNextValue(piece.wall >= 0 ? 1 : 0);
    }
    const vtkNew<vtkPolyData> data;
    data->SetPoints(points);
    data->SetLines(lines);
    data->GetCellData()->AddArray(curvatures);
    data->GetCellData()->AddArray(isWall);
    return xmlOf<vtkXMLPolyDataWriter>(data);
}

} // namespace

void VtkSeries::write(const Outputs& outputs, double time)
{
    const std::string image = imageOf(outputs);
    std::vector<Piece> pieces = gatherInterface(outputs);
    std::ranges::copy(gatherWalls(*outputs.mesh), std::back_inserter(pieces));
    if (!outputs.mesh->ranks().isRoot())
        return;
    times_.push_back(time);
    add("fields", "vti", image);
    add("interface", "vtp", linesOf(pieces));
}

void VtkSeries::add(std::string_view name, std::string_view extension,
                    const std::string& content) const
{
    const auto fileOf = [&](std::size_t i)
    { return fmt::format("{}/{}_{:05}.{}", ResultFolder::series, name, i, extension); };
    writeWholeFile(folder_ / fileOf(times_.size() - 1), content);

    // VTK itself has no writer for ParaView's list of files.
    std::string list =
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n  <Collection>\n";
    for (std::size_t i = 0; i < times_.size(); ++i)
        list += fmt::format("    <DataSet timestep=\"{}\" part=\"0\" file=\"{}\"/>\n", times_[i],
                            fileOf(i));
    writeWholeFile(folder_ / fmt::format("{}.pvd", name), list + "  </Collection>\n</VTKFile>\n");
}

} // namespace meniscus
