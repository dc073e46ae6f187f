#include <meniscus/field/Archive.hpp>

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
    mesh.ranks().gather(numbers, false);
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

template void Archive::keep(const std::string&, const Mesh<2>&,
                            std::vector<std::pair<Index, double>>&);
template void Archive::keep(const std::string&, const Mesh<3>&,
                            std::vector<std::pair<Index, double>>&);

} // namespace meniscus
