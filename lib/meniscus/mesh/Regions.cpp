#include <meniscus/mesh/Mesh.hpp>
#include <meniscus/patch/Tiling.hpp>

namespace meniscus
{
namespace
{

/// Orders all cells of the mesh: whole ones first.
template <int dim>
double orderOf(const Mesh<dim>& mesh, Index cell)
{
    const Layout<dim>& layout = mesh.layout();
    const Coordinates<dim> at = finer(layout.coordinates(cell), layout.coarsenessOf(cell));
    double order = mesh.fraction()[cell] < 1 ? 1 : 0;
    for (int d = dim - 1; d >= 0; --d)
        order = order * mesh.grid().cells[d] + at[d];
    return order;
}

/// Gives the span the least label among its cells and their open neighbours.
template <int dim>
bool lowerLabel(const Mesh<dim>& mesh, const Span& span, Array<double>& labels)
{
    double least = labels[span.first];
    double most = least;
    for (Index cell = span.first; cell < span.first + span.count; ++cell)
    {
        most = std::max(most, labels[cell]);
        for (int d = 0; d < dim; ++d)
        {
            const Index step = mesh.stride(d);
            least = std::min({least, mesh.open(d)[cell] > 0 ? labels[cell - step] : least,
                              mesh.open(d)[cell + step] > 0 ? labels[cell + step] : least});
        }
    }
    std::fill_n(&labels[span.first], span.count, least);
    return least < most;
}

template <int dim>
Regions wholeRegion(const Mesh<dim>& mesh)
{
    const double volume =
        sumOver(mesh.cells(), [share = mesh.volumeShare()](Index c) { return share[c]; });
    return {1,
            std::vector(mesh.cells().size(), 0),
            {mesh.ranks().sum(volume)},
            {mesh.layout().ownCellOver({}).value_or(-1)}};
}

} // namespace

template <int dim>
Regions findRegions(const Mesh<dim>& mesh)
{
    const Spans& spans = mesh.cells();
    if (mesh.hasLevels() && !mesh.hasSolids())
        return wholeRegion(mesh);
    Array<double> labels = mesh.newArray();
    mesh.forEachCell([&](Index cell) { labels[cell] = orderOf(mesh, cell); });
    for (bool changed = true; changed; changed = mesh.ranks().any(changed))
    {
        mesh.layout().fillWithLabels(labels.data(), 1);
        changed = false;
        for (const Span& span : spans)
            changed = lowerLabel(mesh, span, labels) || changed;
        for (auto span = spans.rbegin(); span != spans.rend(); ++span)
            changed = lowerLabel(mesh, *span, labels) || changed;
    }

    std::vector<double> roots;
    std::vector<Index> ownRoots;
    mesh.forEachCell(
        [&](Index cell)
        {
            if (labels[cell] != orderOf(mesh, cell))
                return;
            roots.push_back(labels[cell]);
            ownRoots.push_back(cell);
        });
    mesh.ranks().gather(roots);
    std::ranges::sort(roots);
    const auto regionOf = [&](Index cell)
    { return int(std::ranges::lower_bound(roots, labels[cell]) - roots.begin()); };

    Regions regions{int(roots.size()),
                    {},
                    std::vector(roots.size(), 0.0),
                    std::vector<Index>(roots.size(), -1)};
    for (const Index cell : ownRoots)
        regions.representatives[regionOf(cell)] = cell;
    for (const Span& span : spans)
    {
        regions.ofSpan.push_back(regionOf(span.first));
        for (Index cell = span.first; cell < span.first + span.count; ++cell)
            regions.volumes[regions.ofSpan.back()] += mesh.volumeShare()[cell];
    }
    mesh.ranks().sumEach(regions.volumes);
    return regions;
}

template Regions findRegions(const Mesh<2>&);
template Regions findRegions(const Mesh<3>&);

} // namespace meniscus
