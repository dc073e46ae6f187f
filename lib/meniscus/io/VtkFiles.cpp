#include <meniscus/io/Files.hpp>
#include <meniscus/io/VtkFiles.hpp>

#include <fmt/format.h>
#include <vtkCallbackCommand.h>
#include <vtkCellData.h>
#include <vtkDataSet.h>
#include <vtkDoubleArray.h>
#include <vtkErrorCode.h>
#include <vtkExecutive.h>
#include <vtkNew.h>
#include <vtkXMLUtilities.h>
#include <vtkXMLWriter.h>

#include <fstream>
#include <sstream>

namespace meniscus
{
namespace
{

namespace fs = std::filesystem;

bool isComplete(const fs::path& file)
{
    std::ifstream stream(file, std::ios::binary);
    std::string last;
    return stream.seekg(-11, std::ios::end) >> last && last == "</VTKFile>";
}

} // namespace

void addCellData(vtkDataSet& data, const std::vector<OutputField>& fields,
                 const std::vector<PlacedSpan>& spans)
{
    for (const OutputField& field : fields)
    {
        const int width = widthOf(field);
        const vtkNew<vtkDoubleArray> array;
        array->SetName(field.name.c_str());
        array->SetNumberOfComponents(width);
        array->SetNumberOfTuples(data.GetNumberOfCells());
        array->FillValue(0);
        for (const auto& [span, place] : spans)
        {
            double* row = array->GetPointer(width * place);
            for (Index k = 0; const double* values : field.components)
            {
                for (Index i = 0; i < span.count; ++i)
                    row[width * i + k] =
                        values != nullptr ? values[span.first + i] : field.constant;
                ++k;
            }
        }
        data.GetCellData()->AddArray(array);
    }
    data.GetCellData()->SetActiveScalars("alpha");
    data.GetCellData()->SetActiveVectors("U");
}

void writeDataSet(vtkXMLWriter& writer, vtkDataSet& data, const fs::path& file)
{
    const vtkNew<vtkCallbackCommand> silence;
    writer.AddObserver(vtkCommand::ErrorEvent, silence);
    writer.GetExecutive()->AddObserver(vtkCommand::ErrorEvent, silence);
    writer.SetInputData(&data);
    writer.SetDataModeToBinary();
    writer.SetCompressionLevel(1);
    replaceFile(file,
                [&](const fs::path& partial)
                {
                    writer.SetFileName(partial.c_str());
                    // VTK does not ask whether the last of its buffer has reached the file.
                    if (writer.Write() != 1 || writer.GetErrorCode() != 0 || !isComplete(partial))
                        throw RunError(fmt::format(
                            "cannot write {}: {}", file.string(),
                            writer.GetErrorCode() == 0 ||
                                    writer.GetErrorCode() == vtkErrorCode::OutOfDiskSpaceError
                                ? std::strerror(ENOSPC)
                                : vtkErrorCode::GetStringFromErrorCode(writer.GetErrorCode())));
                });
}

std::string xmlAttribute(const std::string& text)
{
    std::ostringstream encoded;
    vtkXMLUtilities::EncodeString(text.c_str(), VTK_ENCODING_UTF_8, encoded, VTK_ENCODING_UTF_8, 1);
    return encoded.str();
}

std::string cellDataListOf(const std::vector<OutputField>& fields)
{
    std::string list = "    <PCellData Scalars=\"alpha\" Vectors=\"U\">\n";
    for (const OutputField& field : fields)
        list += fmt::format(
            "      <PDataArray type=\"Float64\" Name=\"{}\" NumberOfComponents=\"{}\"/>\n",
            xmlAttribute(field.name), widthOf(field));
    return list + "    </PCellData>\n";
}

} // namespace meniscus
