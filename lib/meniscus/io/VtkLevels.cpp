#include <meniscus/io/Files.hpp>
#include <meniscus/io/VtkFiles.hpp>
#include <meniscus/io/VtkLevels.hpp>
#include <meniscus/patch/Family.hpp>

#include <fmt/format.h>
#include <vtkNew.h>
#include <vtkPoints.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLUnstructuredGridWriter.h>

namespace meniscus
{
namespace
{

namespace fs = std::filesystem;

/// Neighbours share their corners, so that ParaView can draw contours.
template <int dim>
void addCells(const Mesh<dim>& mesh, const Spans& spans, vtkUnstructuredGrid& data)
{
    const vtkNew<vtkPoints> points;
    points->SetDataTypeToDouble();
    std::unordered_map<Tile<dim>, vtkIdType, typename Tile<dim>::Hash> numbers;
    const auto numberOf = [&](const Coordinates<dim>& corner)
    {
        const auto [entry, isNew] = numbers.try_emplace({0, corner}, points->GetNumberOfPoints());
        if (const Vector<dim> x = mesh.grid().lowerCorner(corner); isNew)
            points->InsertNextPoint(x[0], x[1], dim == 3 ? x[dim - 1] : 0);
        return entry->second;
    };
    data.Allocate();
    visitEach(spans,
              [&](Index cell)
              {
                  std::array<vtkIdType, childCount<dim>> corners{};
                  for (int n = 0; n < childCount<dim>; ++n)
                  {
                      Coordinates<dim> at = mesh.layout().coordinates(cell);
                      for (int d = 0; d < dim; ++d)
                          at[d] += n >> d & 1;
                      corners[n] = numberOf(finer(at, mesh.layout().coarsenessOf(cell)));
                  }
                  data.InsertNextCell(dim == 2 ? VTK_PIXEL : VTK_VOXEL, corners.size(),
                                      corners.data());
              });
    data.SetPoints(points);
}

std::string fileOf(int rank, const fs::path& stem)
{
    return fmt::format("{}_{}.vtu", stem.filename().string(), rank);
}

std::string listOf(int rankCount, const std::vector<OutputField>& fields, const fs::path& stem)
{
    std::string list =
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"PUnstructuredGrid\" version=\"0.1\">\n"
        "  <PUnstructuredGrid GhostLevel=\"0\">\n" +
        cellDataListOf(fields) +
        "    <PPoints><PDataArray type=\"Float64\" NumberOfComponents=\"3\"/></PPoints>\n";
    for (int rank = 0; rank < rankCount; ++rank)
        list += fmt::format("    <Piece Source=\"{}\"/>\n", xmlAttribute(fileOf(rank, stem)));
    return list + "  </PUnstructuredGrid>\n</VTKFile>\n";
}

template <int dim>
std::string_view writeLevelsOf(const Mesh<dim>& mesh, std::vector<OutputField> fields,
                               const fs::path& stem)
{
    const Layout<dim>& layout = mesh.layout();
    // Solids too, as in an image. Their cells stay zero.
    const Spans all = layout.spansWhere([](Index) { return true; });
    const vtkNew<vtkUnstructuredGrid> data;
    addCells(mesh, all, *data);

    std::vector<PlacedSpan> fluid;
    for (const Span& span : mesh.cells())
    {
        const Span& row = *--std::ranges::upper_bound(all, span.first, {}, &Span::first);
        fluid.push_back({span, row.packed + span.first - row.first});
    }
    fields.push_back({"fluidFraction", {mesh.fraction()}});
    addCellData(*data, fields, fluid);

    Array<double> levels = mesh.newArray();
    std::vector<PlacedSpan> rows;
    for (const Span& row : all)
    {
        std::fill_n(&levels[row.first], row.count,
                    mesh.grid().levels - layout.coarsenessOf(row.first));
        rows.push_back({row, row.packed});
    }
    // A solver's own field may have taken the name.
    const bool isTaken = std::ranges::count(fields, "level", &OutputField::name) > 0;
    fields.push_back({isTaken ? "meshLevel" : "level", {levels.data()}});
    addCellData(*data, {fields.back()}, rows);

    const Communicator& ranks = mesh.ranks();
    writeDataSet(*vtkNew<vtkXMLUnstructuredGridWriter>(), *data,
                 ranks.size() == 1 ? fs::path(stem.string() + ".vtu")
                                   : stem.parent_path() / fileOf(ranks.rank(), stem));
    if (ranks.size() == 1)
        return "vtu";
    // The list comes last, so that it names only whole files.
    ranks.sum(0);
    if (ranks.isRoot())
        writeWholeFile(stem.string() + ".pvtu", listOf(ranks.size(), fields, stem));
    return "pvtu";
}

} // namespace

std::string_view writeLevels(const Outputs& outputs, const fs::path& stem)
{
    return outputs.visitMesh([&](const auto& mesh)
                             { return writeLevelsOf(mesh, outputs.fields, stem); });
}

} // namespace meniscus
