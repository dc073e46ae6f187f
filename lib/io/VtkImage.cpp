#include <meniscus/io/Files.hpp>
#include <meniscus/io/VtkImage.hpp>

#include <fmt/core.h>
#include <vtkCallbackCommand.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkErrorCode.h>
#include <vtkExecutive.h>
#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkXMLImageDataWriter.h>
#include <vtkXMLUtilities.h>

#include <sstream>

namespace meniscus
{
namespace
{

namespace fs = std::filesystem;

/// ParaView draws only vectors of three components.
int widthOf(const OutputField& field)
{
    return field.components.size() == 1 ? 1 : 3;
}

/// Writes this rank's cells within `block`, with zeros in solids.
void writeBlock(const Mesh<2>& mesh, const std::vector<OutputField>& fields, const Patch<2>& block,
                const fs::path& file)
{
    const Grid<2>& grid = mesh.grid();
    const auto [left, bottom] = block.first;
    const vtkNew<vtkImageData> image;
    image->SetExtent(left, left + block.size[0], bottom, bottom + block.size[1], 0, 0);
    image->SetOrigin(grid.origin[0], grid.origin[1], 0);
    image->SetSpacing(grid.spacing, grid.spacing, grid.spacing);
    for (const OutputField& field : fields)
    {
        const int width = widthOf(field);
        const vtkNew<vtkDoubleArray> array;
        array->SetName(field.name.c_str());
        array->SetNumberOfComponents(width);
        array->SetNumberOfTuples(vtkIdType{block.size[0]} * block.size[1]);
        array->FillValue(0);
        for (const Span& span : mesh.cells())
        {
            const Coordinates<2> at = mesh.layout().coordinates(span.first);
            if (block.distanceTo(at) > 0)
                continue;
            double* row = array->GetPointer(
                width * (at[0] - left + vtkIdType{at[1] - bottom} * block.size[0]));
            for (Index k = 0; const double* values : field.components)
            {
                for (Index i = 0; i < span.count; ++i)
                    row[width * i + k] =
                        values != nullptr ? values[span.first + i] : field.constant;
                ++k;
            }
        }
        image->GetCellData()->AddArray(array);
    }
    image->GetCellData()->SetActiveScalars("alpha");
    image->GetCellData()->SetActiveVectors("U");

    const vtkNew<vtkXMLImageDataWriter> writer;
    const vtkNew<vtkCallbackCommand> silence;
    writer->AddObserver(vtkCommand::ErrorEvent, silence);
    writer->GetExecutive()->AddObserver(vtkCommand::ErrorEvent, silence);
    writer->SetInputData(image);
    writer->SetDataModeToBinary();
    writer->SetCompressionLevel(1);
    replaceFile(file,
                [&](const fs::path& partial)
                {
                    writer->SetFileName(partial.c_str());
                    if (writer->Write() != 1 || writer->GetErrorCode() != 0)
                        throw RunError(fmt::format(
                            "cannot write {}: {}", file.string(),
                            vtkErrorCode::GetStringFromErrorCode(writer->GetErrorCode())));
                });
}

std::string attribute(const std::string& text)
{
    std::ostringstream encoded;
    vtkXMLUtilities::EncodeString(text.c_str(), VTK_ENCODING_UTF_8, encoded, VTK_ENCODING_UTF_8, 1);
    return encoded.str();
}

std::string fileOf(const Patch<2>& patch, const fs::path& stem)
{
    return fmt::format("{}_{}.vti", stem.filename().string(), patch.id);
}

/// VTK's own writer of this list wants one piece a rank.
std::string listOf(const std::vector<Patch<2>>& patches, const Grid<2>& grid,
                   const std::vector<OutputField>& fields, const fs::path& stem)
{
    std::string list = fmt::format(
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"PImageData\" version=\"0.1\">\n"
        "  <PImageData WholeExtent=\"0 {0} 0 {1} 0 0\" GhostLevel=\"0\" Origin=\"{2} {3} 0\" "
        "Spacing=\"{4} {4} {4}\">\n    <PCellData Scalars=\"alpha\" Vectors=\"U\">\n",
        grid.cells[0], grid.cells[1], grid.origin[0], grid.origin[1], grid.spacing);
    for (const OutputField& field : fields)
        list += fmt::format(
            "      <PDataArray type=\"Float64\" Name=\"{}\" NumberOfComponents=\"{}\"/>\n",
            attribute(field.name), widthOf(field));
    list += "    </PCellData>\n";
    for (const Patch<2>& patch : patches)
        list += fmt::format("    <Piece Extent=\"{} {} {} {} 0 0\" Source=\"{}\"/>\n",
                            patch.first[0], patch.first[0] + patch.size[0], patch.first[1],
                            patch.first[1] + patch.size[1], attribute(fileOf(patch, stem)));
    return list + "  </PImageData>\n</VTKFile>\n";
}

} // namespace

std::string_view writeImage(const Outputs& outputs, const fs::path& stem)
{
    const Mesh<2>& mesh = *outputs.mesh;
    std::vector<OutputField> fields = outputs.fields;
    fields.push_back({"fluidFraction", {mesh.fraction()}});
    if (mesh.ranks().size() == 1)
    {
        writeBlock(mesh, fields, {.size = mesh.grid().cells}, stem.string() + ".vti");
        return "vti";
    }

    std::vector<Patch<2>> patches = mesh.layout().patches();
    for (const Patch<2>& patch : patches)
        writeBlock(mesh, fields, patch, stem.parent_path() / fileOf(patch, stem));
    mesh.ranks().gather(patches, false);
    if (mesh.ranks().isRoot())
        writeWholeFile(stem.string() + ".pvti", listOf(patches, mesh.grid(), fields, stem));
    return "pvti";
}

} // namespace meniscus
