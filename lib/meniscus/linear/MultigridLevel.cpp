#include <meniscus/linear/JacobiKernels.hpp>
#include <meniscus/patch/Levels.hpp>

namespace meniscus
{
namespace
{

/// Calls `visit(coordinates)` for a patch's cells, or its faces along one direction.
template <int dim, class Visit>
void forEachPlace(const Layout<dim>& layout, const Patch<dim>& patch, int faceDirection,
                  const Visit& visit)
{
    Coordinates<dim> size = patch.size;
    if (faceDirection >= 0)
        ++size[faceDirection];
    layout.forEachRow(patch.base, size,
                      [&](Index first, int count)
                      {
                          Coordinates<dim> at = layout.coordinates(first);
                          for (int i = 0; i < count; ++i, ++at[0])
                              visit(at);
                      });
}

/// The active cells, and those that share a cache line with one. The others have no coefficients,
/// and sweeping them costs less than ragged rows do.
template <int dim>
Spans wholeVectors(const Layout<dim>& layout, const std::function<bool(Index)>& isActive)
{
    constexpr Index lanes = 16;
    std::vector<char> isUsed(layout.storageSize() / lanes + 1);
    for (const Span& span : layout.spansWhere(isActive))
        std::fill(isUsed.begin() + span.first / lanes,
                  isUsed.begin() + (span.first + span.count - 1) / lanes + 1, 1);
    return layout.spansWhere([&](Index cell) { return isUsed[cell / lanes] != 0; });
}

/// For each run, sets `to` to the factor times the sum of `from` at `offsets` from each place.
template <class Runs, std::size_t terms>
void sumRuns(const Runs& runs, const float* from, const std::array<Index, terms>& offsets,
             bool inPairs, float* to)
{
    const auto sumAll = [&](auto paired)
    {
        vectorised(
            [=, &runs]
            {
                for (const auto run : runs)
                    inBlocks<float>(0, run.count,
                                    [&](Index i, Index /*lane*/)
                                    {
                                        float sum = 0;
                                        for (const Index offset : offsets)
                                        {
                                            const float* child = from + run.finer + offset + 2 * i;
                                            sum += paired ? child[0] + child[1] : child[0];
                                        }
                                        to[run.first + i] = run.factor * sum;
                                    });
            });
    };
    inPairs ? sumAll(std::true_type()) : sumAll(std::false_type());
}

} // namespace

template <int dim>
MultigridLevel<dim>::MultigridLevel(Layout<dim> cellLayout,
                                    const std::function<bool(Index)>& isActive, int width,
                                    const Coordinates<dim>& finestCells)
    : layout(std::move(cellLayout)), cells(wholeVectors(layout, isActive)), cellWidth(width),
      finest(finestCells), wavefront_(layout, cells, 3, 1), active_(layout.storageSize())
{
    const auto newArray = [this, size = layout.storageSize() + lanesOf<float>]
    { return layout.hasLevels() ? Array<float>(size) : denseArray<float>(size); };
    for (Array<float>* array : {&sink, &inverseDiagonal, &b, &x, &spare_, &residual_})
        *array = newArray();
    for (Array<float>& array : face)
        array = newArray();
    for (const Span& span : cells)
        std::fill_n(&active_[span.first], span.count, 1);

    // Rows of a larger level are long, and its sweeps go band by band.
    constexpr Index mostPadded = 50'000;
    constexpr int lanes = lanesOf<float> / 2;
    if (layout.storageSize() < mostPadded && !layout.hasLevels())
        for (const Span& span : cells)
            paddedCells_.push_back({span.first, 0, (span.count + lanes - 1) / lanes * lanes});
}

template <int dim>
double MultigridLevel<dim>::cellCount() const
{
    double count = 1;
    for (const int along : layout.cells())
        count *= along;
    return count;
}

template <int dim>
bool MultigridLevel<dim>::patchesHalve() const
{
    bool startsOdd = false;
    for (const Patch<dim>& patch : layout.patches())
        startsOdd = startsOdd || std::ranges::any_of(patch.first, [](int i) { return i % 2 == 1; });
    return !layout.ranks().any(startsOdd);
}

template <int dim>
MultigridLevel<dim> MultigridLevel<dim>::coarser() const
{
    constexpr double fewestDistributedCells = 4096;
    if (layout.hasLevels())
    {
        const int halvings = layout.levels().tiling.pyramid().coarsest;
        return {layout.merged(halvings), [](Index) { return true; }, 1 << halvings, finest};
    }
    const bool isDivided = layout.ranks().size() > 1 || layout.patches().size() > 1;
    if (isDivided && (cellCount() < fewestDistributedCells || !patchesHalve()))
    {
        MultigridLevel merged(
            layout.merged(), [](Index) { return true; }, cellWidth, finest);
        merged.onlyMerges = true;
        return merged;
    }

    const Layout<dim> halved = layout.coarsened(1);
    std::vector<char> hasActiveChild(halved.storageSize());
    for (std::size_t p = 0; p < layout.patches().size(); ++p)
        forEachPlace(layout, layout.patches()[p], -1,
                     [&](Coordinates<dim> at)
                     {
                         if (active_[layout.index(layout.patches()[p], at)] == 0)
                             return;
                         for (int& i : at)
                             i /= 2;
                         hasActiveChild[halved.index(halved.patches()[p], at)] = 1;
                     });
    MultigridLevel next(
        halved, [&](Index c) { return hasActiveChild[c] != 0; }, 2 * cellWidth, finest);
    next.cellRuns_ = next.runsFrom(*this, -1);
    for (int d = 0; d < dim; ++d)
        next.faceRuns_[d] = next.runsFrom(*this, d);
    return next;
}

/// Between the centres on either side of a face. The last cell is narrow if the count was odd.
template <int dim>
double MultigridLevel<dim>::distanceAcross(int d, int faceNumber) const
{
    const int count = layout.cells()[d];
    const auto widthOf = [&](int i)
    {
        if (!layout.isPeriodic(d) && (i < 0 || i == count))
            return 0;
        return std::min(cellWidth, finest[d] - (i + count) % count * cellWidth);
    };
    return (widthOf(faceNumber - 1) + widthOf(faceNumber)) / 2.0;
}

template <int dim>
auto MultigridLevel<dim>::runsFrom(const MultigridLevel& finer, int faceDirection) const
    -> std::vector<Run>
{
    std::vector<Run> runs;
    const int d = faceDirection;
    for (std::size_t p = 0; p < layout.patches().size(); ++p)
    {
        const Patch<dim>& finerPatch = finer.layout.patches()[p];
        const auto add = [&](const Coordinates<dim>& at)
        {
            const Index place = layout.index(layout.patches()[p], at);
            if (active_[place] == 0 && (d < 0 || active_[place - layout.stride(d)] == 0))
                return;
            Coordinates<dim> child{};
            for (int k = 0; k < dim; ++k)
                child[k] = std::min(2 * at[k], finerPatch.first[k] + finerPatch.size[k]);
            Run run{place, finer.layout.index(finerPatch, child), 1, 1};
            if (d >= 0)
                run.factor =
                    layout.isPeriodic(d) && layout.cells()[d] == 1
                        ? 0
                        : float(finer.distanceAcross(d, child[d]) / distanceAcross(d, at[d]));
            if (!runs.empty() && runs.back().first + runs.back().count == run.first &&
                runs.back().finer + Index{2} * runs.back().count == run.finer &&
                runs.back().factor == run.factor)
                ++runs.back().count;
            else
                runs.push_back(run);
        };
        forEachPlace(layout, layout.patches()[p], d, add);
    }
    return runs;
}

template <int dim>
void MultigridLevel<dim>::gather(const MultigridLevel& finer, const Array<float>& from,
                                 Array<float>& to, int faceDirection) const
{
    std::ranges::fill(to, 0);
    for (const Patch<dim>& patch : finer.layout.patches())
    {
        // A face that two patches share is taken from the upper one.
        Coordinates<dim> size = patch.size;
        if (const int d = faceDirection; d >= 0 && patch.first[d] + size[d] == layout.cells()[d])
            ++size[d];
        finer.layout.forEachRow(patch.base, size,
                                [&](Index first, int count)
                                {
                                    const Index place = layout.index(
                                        layout.patches()[0], finer.layout.coordinates(first));
                                    std::copy_n(&from[first], count, &to[place]);
                                });
    }
    finer.layout.ranks().sumEach(to);
}

template <int dim>
void MultigridLevel<dim>::setUniform(const std::optional<Uniform>& stencil)
{
    // The last levels are nearly all boundary, so they need their true diagonals.
    const bool halves =
        !keepsArrays &&
        std::ranges::all_of(layout.cells(), [](int count) { return count % 2 == 0 && count >= 8; });
    const bool hadReflections = uniform.has_value();
    uniform = halves ? stencil : std::nullopt;
    if (hadReflections && !uniform)
        for (Array<float>* array : {&x, &spare_})
            std::ranges::fill(*array, 0);
    if (halves || !stencil)
        return;

    const auto fill =
        [&](Array<float>& array, Index corner, const Coordinates<dim>& size, double value)
    {
        layout.forEachRow(corner, size,
                          [&](Index first, int count)
                          { std::fill_n(&array[first], count, float(value)); });
    };
    for (const Patch<dim>& patch : layout.patches())
    {
        fill(sink, patch.base, patch.size, stencil->sink);
        for (int d = 0; d < dim; ++d)
        {
            Coordinates<dim> size = patch.size;
            ++size[d];
            fill(face[d], patch.base, size, stencil->face);
            size[d] = 1;
            for (const bool upper : {false, true})
                if (const int side = sideOf(d, upper); patch.endsAt(side))
                    fill(face[d], patch.base + (upper ? patch.size[d] * layout.stride(d) : 0), size,
                         stencil->face * (1 - stencil->reflections[side]));
        }
    }
}

template <int dim>
void MultigridLevel<dim>::takeOperator(const MultigridLevel& finer)
{
    std::optional<Uniform> stencil = finer.uniform;
    if (stencil && !onlyMerges)
    {
        stencil->sink *= 1 << dim;
        stencil->face *= 1 << (dim - 2);
        // The slip length is the same, in cells of twice the size.
        for (double& reflection : stencil->reflections)
            reflection = (3 * reflection - 1) / (3 - reflection);
    }
    setUniform(stencil);
    if (stencil)
        return;
    if (onlyMerges)
    {
        gather(finer, finer.sink, sink, -1);
        for (int d = 0; d < dim; ++d)
            gather(finer, finer.face[d], face[d], d);
        return;
    }
    const auto rows = childRows(finer.layout);
    sumRuns(cellRuns_, finer.sink.data(), rows, true, sink.data());
    sumRuns(faceRuns_[0], finer.face[0].data(), rows, false, face[0].data());
    for (int d = 1; d < dim; ++d)
    {
        std::array<Index, dim - 1> rowsInFace{};
        if constexpr (dim == 3)
            rowsInFace[1] = finer.layout.stride(3 - d);
        sumRuns(faceRuns_[d], finer.face[d].data(), rowsInFace, true, face[d].data());
    }
}

template <int dim>
void MultigridLevel<dim>::restrictFrom(MultigridLevel& finer)
{
    if (onlyMerges)
        return gather(finer, finer.b, b, -1);
    if (finer.uniform)
        return restrictUniformResidual(finer);
    if (!std::exchange(finer.hasResidual_, false))
        finer.findResidual();
    sumRuns(cellRuns_, finer.residual_.data(), childRows(finer.layout), true, b.data());
}

template <int dim>
void MultigridLevel<dim>::correct(MultigridLevel& finer) const
{
    if (onlyMerges)
    {
        for (const Span& span : finer.cells)
            std::copy_n(&x[layout.index(layout.patches()[0], finer.layout.coordinates(span.first))],
                        span.count, &finer.x[span.first]);
        return;
    }
    vectorised(
        [&runs = cellRuns_, rows = childRows(finer.layout), from = x.data(), to = finer.x.data()]
        {
            for (const Run run : runs)
                addToChildren(from + run.first, run.count, rows, to + run.finer);
        });

    // The missing child of an odd count lies beyond the side, where zeros must stand.
    for (const Patch<dim>& patch : finer.layout.patches())
        for (int d = 0; d < dim; ++d)
            if (patch.size[d] % 2 == 1)
                finer.layout.forEachOnSide(
                    patch, sideOf(d, true), 0,
                    [beyond = finer.x.data() + finer.layout.stride(d)](Index c) { beyond[c] = 0; });
}

template struct MultigridLevel<2>;
template struct MultigridLevel<3>;

} // namespace meniscus
