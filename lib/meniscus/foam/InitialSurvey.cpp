#include <meniscus/foam/Cells.hpp>
#include <meniscus/foam/InitialState.hpp>

#include <fmt/core.h>

#include <utility>

namespace meniscus::foam
{
namespace
{

/// Of cells times regions: a second's work in the plane, and a few in space, where meshes are
/// larger. Beyond it, cells are taken several at a time.
template <int dim>
constexpr double mostTests = dim == 2 ? 2e6 : 1e7;
/// Along each side of a cell that the interface crosses.
constexpr int samplesOfCutCell = 8;
/// A smaller difference of volumes is not worth a line.
constexpr double notableShare = 0.01;

double volumeOf(const BlockMesh& mesh, const Cell& cell)
{
    return cell.area() * mesh.plane.thicknessAt(cell.centre());
}

double volumeOf(const BoxMesh& /*mesh*/, const Box& cell)
{
    return cell.volume();
}

/// The share of the first phase among `count` points along each direction, from the share `first`
/// of the way across a cell to as far from its other side.
template <int dim, class Kind>
double sampledShare(const Kind& cell, const InitialState<dim>& state, int count, double first)
{
    const int total = dim == 2 ? count * count : count * count * count;
    double sum = 0;
    for (int n = 0; n < total; ++n)
    {
        Vector<dim> shares;
        for (int d = 0, rest = n; d < dim; ++d, rest /= count)
            shares[d] = first + (1 - 2 * first) / (count - 1) * (rest % count);
        sum += 1 - state.phaseAt(cell.at(shares));
    }
    return sum / total;
}

template <int dim, class Kind>
double firstPhaseIn(const Kind& cell, const InitialState<dim>& state)
{
    // Just within its corners, as a box ends on them.
    constexpr double inset = 1e-6;
    const double atCentre = 1 - state.phaseAt(cell.centre());
    return sampledShare(cell, state, 2, inset) == atCentre
               ? atCentre
               : sampledShare(cell, state, samplesOfCutCell, 0.5 / samplesOfCutCell);
}

} // namespace

template <int dim>
void InitialState<dim>::survey()
{
    const double cells = cellCountOf(mesh_);
    const double excess = cells * double(regions_.size() + 1) / mostTests<dim>;
    const auto stride = long(std::ceil(dim == 2 ? std::sqrt(excess) : std::cbrt(excess)));
    std::vector<bool> selectsAny(regions_.size());
    double fullCells = 0;
    double theirs = 0;
    double ours = 0;
    const auto visit = [&](const auto& cell)
    {
        const Vector<dim> centre = cell.centre();
        int phase = background_.phase.value_or(1);
        bool hasOwnVelocity = false;
        for (std::size_t r = 0; r < regions_.size(); ++r)
            if (const Region& region = regions_[r]; region.selects(centre))
            {
                if (std::exchange(hasOwnVelocity, region.velocity.has_value()) && !region.velocity)
                    refuse(region.where, "a region that sets no U, within one that does");
                selectsAny[r] = true;
                phase = region.phase;
            }
        const double volume = volumeOf(mesh_, cell);
        fullCells += 1 - phase;
        theirs += (1 - phase) * volume;
        ours += firstPhaseIn(cell, *this) * volume;
    };
    forEachCell(mesh_, stride, visit);

    const bool hasSeenCells = stride == 1 && !mesh_.isRefined;
    if (dim == 3 && !isCut_ && !hasSeenCells && !regions_.empty())
        case_.change("the shapes are exact, and may hold another volume than the whole cells that "
                     "setFields fills");
    if (isCut_ || !hasSeenCells)
    {
        const auto isFirst = [](const Region& region) { return region.phase == 0; };
        hasFirstPhase_ = ours > 0 || (!hasSeenCells && std::ranges::any_of(regions_, isFirst));
        return;
    }
    hasFirstPhase_ = fullCells > 0;
    for (std::size_t r = regions_.size(); r-- > 0;)
        if (!selectsAny[r])
        {
            case_.warn(regions_[r].where, "this region selects no cell, and is ignored");
            regions_.erase(regions_.begin() + std::ptrdiff_t(r));
        }
    if (theirs > 0 && std::abs(ours / theirs - 1) > notableShare)
        case_.change(fmt::format(
            "the shapes are exact, and hold {:.1f} % {} {} than the whole cells "
            "that setFields fills",
            100 * std::abs(ours / theirs - 1), ours > theirs ? "more" : "less", fluids_.names[0]));

    const std::string name = "0/" + fluids_.alpha;
    const Location where = case_.read(name).where();
    if (const std::optional<StoredList> stored = case_.storedField(name);
        stored && (double(stored->size) != cells ||
                   std::abs(stored->sum[0] - fullCells) > notableShare * fullCells))
        case_.warn(where,
                   fmt::format("this field has {:g} of {} cells full, but setFieldsDict, which "
                               "is imported, fills {:g} of {:g}",
                               stored->sum[0], stored->size, fullCells, cells));
}

template void InitialState<2>::survey();
template void InitialState<3>::survey();

} // namespace meniscus::foam
