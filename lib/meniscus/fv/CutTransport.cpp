#include <meniscus/fv/CutTransport.hpp>
#include <meniscus/fv/NarrowGap.hpp>

namespace meniscus
{

template <int dim>
CutTransport<dim>::HalfSlope::HalfSlope(const Mesh<dim>& mesh, Index cell, int d)
{
    const double below = mesh.open(d)[cell];
    const double above = mesh.open(d)[cell + mesh.stride(d)];
    if (below + above == 0 || isInNarrowGap(mesh, cell))
        return;
    lower = below / (below + above) / 2;
    upper = above / (below + above) / 2;
}

template <int dim>
CutTransport<dim>::CutTransport(const Mesh<dim>& mesh) : mesh_(mesh)
{
    visitEach(mesh.cellsNearSolids(),
              [&](Index cell)
              {
                  Cell& added = cells_.emplace_back(Cell{cell});
                  for (int d = 0; d < dim; ++d)
                      for (int k = 0; k < 3; ++k)
                          added.slopes[d][k] = {mesh, cell + (k - 1) * mesh.stride(d), d};
                  addGifts(cell);
              });
}

template <int dim>
void CutTransport<dim>::addGifts(Index cell)
{
    // In cells: the volume that a cut cell may count on, for each unit of its widest face.
    constexpr double safeShareOfFace = 0.75;
    const double* share = mesh_.fraction();
    const double* volume = mesh_.volumeShare();
    double safeShare = share[cell];
    double room = 0;
    for (int d = 0; d < dim; ++d)
        for (const Index other : {cell - mesh_.stride(d), cell + mesh_.stride(d)})
        {
            const double open = mesh_.open(d)[std::max(cell, other)];
            safeShare = std::max(safeShare, safeShareOfFace * open);
            room += open * volume[other];
            if (share[other] < 1 && open > 0)
                gifts_.push_back({cell, other, open});
        }
    const double kept = share[cell] / safeShare;
    if (share[cell] < 1)
        givers_.push_back(
            {cell, kept,
             kept == 1 || isInNarrowGap(mesh_, cell) ? 0 : (1 - kept) * volume[cell] / room});
}

template <int dim>
void CutTransport<dim>::relieveSmallCells(double* rate) const
{
    const auto borrowed = mesh_.borrowArray();
    double* passed = borrowed->data();
    for (const Giver& giver : givers_)
    {
        passed[giver.cell] = giver.passed * rate[giver.cell];
        rate[giver.cell] *= giver.kept;
    }
    mesh_.layout().fillWithinLevels(passed, 1);
    for (const Gift& gift : gifts_)
        rate[gift.to] += gift.open * passed[gift.from];
}

template class CutTransport<2>;
template class CutTransport<3>;

} // namespace meniscus
