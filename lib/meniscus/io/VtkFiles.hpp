#pragma once

#include <meniscus/run/Outputs.hpp>

#include <filesystem>

class vtkDataSet;
class vtkXMLWriter;

namespace meniscus
{

/// ParaView draws only vectors of three components.
inline int widthOf(const OutputField& field)
{
    return field.components.size() == 1 ? 1 : 3;
}

/// A span of cells, and the number that its first has in a data set.
struct PlacedSpan
{
    Span span;
    Index place;
};

/// Gives the data set's cells these fields, with zeros in those that no span has.
void addCellData(vtkDataSet& data, const std::vector<OutputField>& fields,
                 const std::vector<PlacedSpan>& spans);

/// Writes the whole file, or none of it. Throws RunError.
void writeDataSet(vtkXMLWriter& writer, vtkDataSet& data, const std::filesystem::path& file);

/// For the file that lists the pieces of several ranks: its `PCellData` element, and text as an
/// attribute's value.
std::string cellDataListOf(const std::vector<OutputField>& fields);
std::string xmlAttribute(const std::string& text);

} // namespace meniscus
