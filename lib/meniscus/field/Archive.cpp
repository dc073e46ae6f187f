#include <meniscus/field/Archive.hpp>
#include <meniscus/patch/Levels.hpp>

namespace meniscus
{

template <int dim>
void Archive::keep(const std::string& name, const Mesh<dim>& mesh,
                   std::vector<std::pair<Index, double>>& entries)
{
    std::vector<double> numbers;
    for (const auto& [cell, value] : entries)
    {
        for (const int along : mesh.layout().coordinates(cell))
            numbers.push_back(along);
        numbers.push_back(value);
    }
    mesh.ranks().gather(numbers, !holdsFields());
    keep(name, numbers);
    if (!isLoading())
        return;
    entries.clear();
    for (std::size_t k = 0; k + dim < numbers.size(); k += dim + 1)
    {
        Coordinates<dim> at{};
        for (int d = 0; d < dim; ++d)
            at[d] = converted<int>(numbers[k + d], name);
        if (const auto cell = mesh.layout().ownIndex(at))
            entries.emplace_back(*cell, numbers[k + dim]);
    }
}

template <int dim>
auto Archive::rowsOf(const Mesh<dim>& mesh, double* values) -> std::vector<Row>
{
    const Layout<dim>& layout = mesh.layout();
    const auto numberIn = [](const Block<dim>& block, const Coordinates<dim>& at)
    {
        Index number = 0;
        for (int d = dim - 1; d >= 0; --d)
            number = number * block.size[d] + at[d] - block.first[d];
        return number;
    };
    std::vector<Row> rows;
    for (const Span& span : mesh.cells())
    {
        Coordinates<dim> at = layout.coordinates(span.first);
        if (mesh.cellCount() == mesh.grid().cellCount())
        {
            rows.push_back(
                {numberIn({{}, mesh.grid().cells}, at), values + span.first, span.count});
            continue;
        }
        const Tiling<dim>& tiling = layout.levels().tiling;
        for (int done = 0, count = 0; done < span.count; done += count, at[0] += count)
        {
            const auto& leaf = *tiling.holding(layout.coarsenessOf(span.first), at);
            count = std::min(span.count - done, Tile<dim>::width - at[0] % Tile<dim>::width);
            rows.push_back({leaf.cellsBefore + numberIn(tiling.pyramid().blockOf(leaf.tile), at),
                            values + span.first + done, count});
        }
    }
    return rows;
}

template auto Archive::rowsOf(const Mesh<2>&, double*) -> std::vector<Row>;
template auto Archive::rowsOf(const Mesh<3>&, double*) -> std::vector<Row>;
template void Archive::keep(const std::string&, const Mesh<2>&,
                            std::vector<std::pair<Index, double>>&);
template void Archive::keep(const std::string&, const Mesh<3>&,
                            std::vector<std::pair<Index, double>>&);

} // namespace meniscus
