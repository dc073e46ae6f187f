#include <meniscus/mesh/Slabs.hpp>

namespace meniscus
{
namespace
{

/// With more slabs or thinner ones, in cells, square patches have less seam.
constexpr int mostSlabs = 8;
constexpr int thinnest = 32;
/// Cuts lie at multiples of about this share of a slab, so that patches halve several times, as
/// multigrid likes.
constexpr int slicesInSlab = 16;
constexpr int thinnestSlice = 4;
/// What a cell at a seam costs, in plain cells. A seam across the rows is slower to copy, and
/// leaves them shorter.
constexpr double seamCost = 4;
constexpr double seamAcrossRowsCost = 8;

/// The work in slices of equal thickness along one axis.
struct Slices
{
    /// Where each slab ends, in slices, if a cell of the band counts `bandWeight` times its cost.
    std::vector<int> ends(int rankCount, double bandWeight) const
    {
        std::vector<double> below{0};
        for (const Work& slice : work)
            below.push_back(below.back() + slice.bulk + bandWeight * slice.band);
        std::vector<int> found;
        for (int rank = 1; rank < rankCount; ++rank)
            found.push_back(int(std::ranges::min_element(
                                    below, {},
                                    [&](double sum)
                                    { return std::abs(sum - below.back() * rank / rankCount); }) -
                                below.begin()));
        found.push_back(int(work.size()));
        return found;
    }

    /// Each part of a step takes as long as its busiest rank does.
    double durationWith(const std::vector<int>& slabEnds) const
    {
        Work most;
        for (int slice = 0; const int end : slabEnds)
        {
            Work sum;
            for (; slice < end; ++slice)
                sum = {sum.bulk + work[slice].bulk, sum.band + work[slice].band};
            most = {std::max(most.bulk, sum.bulk), std::max(most.band, sum.band)};
        }
        return most.total();
    }

    int thickness;
    std::vector<Work> work{};
};

template <int dim>
Slices slicesAlong(int d, const Load<dim>& load, int rankCount)
{
    const Coordinates<dim>& cells = load.grid.cells;
    Slices slices{std::max(thinnestSlice,
                           int(std::bit_floor(unsigned(cells[d] / rankCount))) / slicesInSlab)};
    for (Patch<dim> slice{.size = cells}; slice.first[d] < cells[d];
         slice.first[d] += slices.thickness)
    {
        slice.size[d] = std::min(slices.thickness, cells[d] - slice.first[d]);
        slices.work.push_back(load.of(slice));
    }
    return slices;
}

} // namespace

template <int dim>
Widths slabWidths(const Load<dim>& load, int rankCount)
{
    const Coordinates<dim>& cells = load.grid.cells;
    Widths best;
    double shortest = std::numeric_limits<double>::infinity();
    for (int d = 0; d < dim && rankCount <= mostSlabs; ++d)
    {
        if (cells[d] < thinnest * rankCount)
            continue;
        const Slices slices = slicesAlong(d, load, rankCount);
        const double seam =
            (d == 0 ? seamAcrossRowsCost : seamCost) * load.grid.cellCount() / cells[d];
        // From equal shares of the cells to nearly equal shares of the band.
        for (const double bandWeight : {0.0, 0.5, 1.0, 2.0, 4.0, 16.0})
        {
            const std::vector<int> ends = slices.ends(rankCount, bandWeight);
            Widths widths;
            for (const int count : cells)
                widths.push_back({double(count)});
            widths[d].clear();
            for (int start = 0; const int end : ends)
            {
                const int stop = std::min(cells[d], end * slices.thickness);
                widths[d].push_back(stop - std::exchange(start, stop));
            }
            if (const double duration = slices.durationWith(ends) + seam;
                duration < shortest && std::ranges::min(widths[d]) >= Grid<dim>::halo)
                std::tie(shortest, best) = std::pair(duration, widths);
        }
    }
    return best;
}

template Widths slabWidths(const Load<2>&, int);
template Widths slabWidths(const Load<3>&, int);

} // namespace meniscus
