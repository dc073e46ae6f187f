#include <meniscus/io/Files.hpp>
#include <meniscus/io/ResultFolder.hpp>
#include <meniscus/io/Snapshot.hpp>
#include <meniscus/io/Snapshot3D.hpp>
#include <meniscus/io/VtkImage.hpp>
#include <meniscus/io/VtkLevels.hpp>
#include <meniscus/io/VtkSeries.hpp>

#include <fmt/core.h>
#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkIntArray.h>
#include <vtkNew.h>
#include <vtkPoints.h>
#include <vtkPolyData.h>
#include <vtkXMLPolyDataWriter.h>

namespace meniscus
{
namespace
{

constexpr std::array<std::string_view, 4> extensions{"vti", "pvti", "vtu", "pvtu"};

std::string stemOf(std::string_view series, std::size_t number)
{
    return fmt::format("{}/{}_{:05}", ResultFolder::series, series, number);
}

template <class Visit>
void forEachCorner(const Piece& piece, const Visit& visit)
{
    for (const Point& end : {piece.segment.from, piece.segment.to})
        visit(Point3D{end[0], end[1], 0});
}

template <class Visit>
void forEachCorner(const Facet3D& facet, const Visit& visit)
{
    std::ranges::for_each(facet.polygon(), visit);
}

/// Segments become lines, and facets polygons.
template <class Element>
std::string polyDataOf(const std::vector<Element>& pieces)
{
    const vtkNew<vtkPoints> points;
    const vtkNew<vtkCellArray> cells;
    const vtkNew<vtkDoubleArray> curvatures;
    const vtkNew<vtkIntArray> isWall;
    points->SetDataTypeToDouble();
    curvatures->SetName("kappa");
    isWall->SetName("wall");
    for (const Element& piece : pieces)
    {
        std::vector<vtkIdType> corners;
        forEachCorner(piece, [&](const Point3D& x)
                      { corners.push_back(points->InsertNextPoint(x.components.data())); });
        cells->InsertNextCell(std::ssize(corners), corners.data());
        curvatures->InsertNextValue(piece.curvature);
        isWall->InsertNextValue(piece.wall >= 0 ? 1 : 0);
    }
    const vtkNew<vtkPolyData> data;
    data->SetPoints(points);
    std::is_same_v<Element, Piece> ? data->SetLines(cells) : data->SetPolys(cells);
    data->GetCellData()->AddArray(curvatures);
    data->GetCellData()->AddArray(isWall);

    const vtkNew<vtkXMLPolyDataWriter> writer;
    writer->SetInputData(data);
    writer->SetDataModeToBinary();
    writer->SetCompressionLevel(1);
    writer->WriteToOutputStringOn();
    if (writer->Write() != 1)
        throw RunError("VTK could not encode the results");
    return writer->GetOutputString();
}

} // namespace

void VtkSeries::write(const Outputs& outputs, double time)
{
    if (!times_.empty() && time <= times_.back())
        return;
    const std::size_t number = times_.size();
    times_.push_back(time);
    const bool hasLevels = outputs.visitMesh([](const auto& mesh) { return mesh.hasLevels(); });
    const std::string_view extension =
        (hasLevels ? writeLevels : writeImage)(outputs, folder_ / stemOf("fields", number));
    kinds_.push_back(double(std::ranges::find(extensions, extension) - extensions.begin()));
    std::vector<Piece> pieces = gatherInterface(outputs);
    if (outputs.mesh != nullptr)
        std::ranges::copy(gatherWalls(*outputs.mesh), std::back_inserter(pieces));
    std::vector<Facet3D> facets = gatherInterface3D(outputs);
    if (outputs.mesh3D != nullptr)
        std::ranges::copy(gatherWalls(*outputs.mesh3D), std::back_inserter(facets));
    if (!outputs.visitMesh([](const auto& mesh) { return mesh.ranks().isRoot(); }))
        return;
    writeWholeFile(folder_ / (stemOf("interface", number) + ".vtp"),
                   facets.empty() ? polyDataOf(pieces) : polyDataOf(facets));
    writeLists();
}

void VtkSeries::writeLists() const
{
    writeList("fields");
    writeList("interface");
}

void VtkSeries::keep(Archive& archive)
{
    archive.keep("fields.pvd.times", times_);
    archive.keep("fields.pvd.arePieces", kinds_);
    if (kinds_.size() != times_.size() ||
        !std::ranges::all_of(kinds_,
                             [](double kind) { return kind >= 0 && kind < extensions.size(); }))
        archive.refuse("fields.pvd.arePieces");
}

void VtkSeries::writeList(std::string_view name) const
{
    // VTK itself has no writer for ParaView's list of files.
    std::string list =
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n  <Collection>\n";
    for (std::size_t i = 0; i < times_.size(); ++i)
        list += fmt::format("    <DataSet timestep=\"{}\" part=\"0\" file=\"{}.{}\"/>\n", times_[i],
                            stemOf(name, i),
                            name == "interface" ? "vtp" : extensions.at(std::size_t(kinds_[i])));
    writeWholeFile(folder_ / fmt::format("{}.pvd", name), list + "  </Collection>\n</VTKFile>\n");
}

} // namespace meniscus
