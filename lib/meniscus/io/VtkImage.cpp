#include <meniscus/io/Files.hpp>
#include <meniscus/io/VtkFiles.hpp>
#include <meniscus/io/VtkImage.hpp>

#include <fmt/format.h>
#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkXMLImageDataWriter.h>

namespace meniscus
{
namespace
{

namespace fs = std::filesystem;

/// The first and the last point along each of three axes.
template <int dim>
std::array<int, 6> extentOf(const Patch<dim>& block)
{
    std::array<int, 6> extent{};
    for (int d = 0; d < dim; ++d)
    {
        extent[sideOf(d, false)] = block.first[d];
        extent[sideOf(d, true)] = block.first[d] + block.size[d];
    }
    return extent;
}

template <int dim>
std::array<double, 3> originOf(const Grid<dim>& grid)
{
    return {grid.origin[0], grid.origin[1], dim == 3 ? grid.origin[dim - 1] : 0};
}

/// Writes this rank's cells within `block`, with zeros in solids.
template <int dim>
void writeBlock(const Mesh<dim>& mesh, const std::vector<OutputField>& fields,
                const Patch<dim>& block, const fs::path& file)
{
    const Grid<dim>& grid = mesh.grid();
    const vtkNew<vtkImageData> image;
    image->SetExtent(extentOf(block).data());
    image->SetOrigin(originOf(grid).data());
    image->SetSpacing(grid.spacing, grid.spacing, grid.spacing);
    std::vector<PlacedSpan> spans;
    for (const Span& span : mesh.cells())
        if (const Coordinates<dim> at = mesh.layout().coordinates(span.first);
            block.distanceTo(at) == 0)
        {
            Index place = 0;
            for (int d = dim - 1; d >= 0; --d)
                place = place * block.size[d] + at[d] - block.first[d];
            spans.push_back({span, place});
        }
    addCellData(*image, fields, spans);
    writeDataSet(*vtkNew<vtkXMLImageDataWriter>(), *image, file);
}

template <int dim>
std::string fileOf(const Patch<dim>& patch, const fs::path& stem)
{
    return fmt::format("{}_{}.vti", stem.filename().string(), patch.id);
}

/// VTK's own writer of this list wants one piece a rank.
template <int dim>
std::string listOf(const std::vector<Patch<dim>>& patches, const Grid<dim>& grid,
                   const std::vector<OutputField>& fields, const fs::path& stem)
{
    std::string list =
        fmt::format("<?xml version=\"1.0\"?>\n<VTKFile type=\"PImageData\" version=\"0.1\">\n"
                    "  <PImageData WholeExtent=\"{0}\" GhostLevel=\"0\" Origin=\"{1}\" "
                    "Spacing=\"{2} {2} {2}\">\n",
                    fmt::join(extentOf(Patch<dim>{.size = grid.cells}), " "),
                    fmt::join(originOf(grid), " "), grid.spacing) +
        cellDataListOf(fields);
    for (const Patch<dim>& patch : patches)
        list += fmt::format("    <Piece Extent=\"{}\" Source=\"{}\"/>\n",
                            fmt::join(extentOf(patch), " "), xmlAttribute(fileOf(patch, stem)));
    return list + "  </PImageData>\n</VTKFile>\n";
}

template <int dim>
std::string_view writeImageOf(const Mesh<dim>& mesh, std::vector<OutputField> fields,
                              const fs::path& stem)
{
    fields.push_back({"fluidFraction", {mesh.fraction()}});
    if (mesh.ranks().size() == 1)
    {
        writeBlock(mesh, fields, {.size = mesh.grid().cells}, stem.string() + ".vti");
        return "vti";
    }

    std::vector<Patch<dim>> patches = mesh.layout().patches();
    for (const Patch<dim>& patch : patches)
        writeBlock(mesh, fields, patch, stem.parent_path() / fileOf(patch, stem));
    mesh.ranks().gather(patches, false);
    if (mesh.ranks().isRoot())
        writeWholeFile(stem.string() + ".pvti", listOf(patches, mesh.grid(), fields, stem));
    return "pvti";
}

} // namespace

std::string_view writeImage(const Outputs& outputs, const fs::path& stem)
{
    return outputs.visitMesh([&](const auto& mesh)
                             { return writeImageOf(mesh, outputs.fields, stem); });
}

} // namespace meniscus
