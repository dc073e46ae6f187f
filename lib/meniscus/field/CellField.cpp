#include <meniscus/field/CellField.hpp>
#include <meniscus/patch/Levels.hpp>

namespace meniscus
{
namespace
{

/// The mean over a face by Gauss's rule, so that a parabolic inflow carries exactly its flux.
template <int dim>
double faceMean(const Formula& value, const Vector<dim>& centre, int d, double width, double time)
{
    if (value.isConstant())
        return value(centre);
    constexpr int points = 1 << (dim - 1);
    const double reach = width / std::sqrt(12.0);
    double sum = 0;
    for (int point = 0; point < points; ++point)
    {
        Vector<dim> x = centre;
        for (int k = 1; k < dim; ++k)
            x[(d + k) % dim] += (point / k) % 2 == 0 ? -reach : reach;
        sum += value(x, time);
    }
    return sum / points;
}

} // namespace

template <int dim, int n>
CellField<dim, n>::CellField(const Mesh<dim>& mesh, Conditions<dim, n> conditions,
                             const Clock* clock, int haloDepth)
    : CellValues<dim, n>(mesh), MeshFollower(mesh), conditions_(std::move(conditions)),
      clock_(clock), haloDepth_(haloDepth)
{
    conditions_.solids.resize(mesh.walls().solids.size());
    listGhosts();
    sampleBoundaryValues(false);
    updateHalo();
}

template <int dim, int n>
void CellField<dim, n>::listGhosts()
{
    const Mesh<dim>& mesh = this->mesh();
    const Layout<dim>& layout = mesh.layout();
    for (const Patch<dim>& patch : layout.patches())
        for (int side = 0; side < 2 * dim; ++side)
        {
            const int d = directionOf(side);
            const auto add = [&](Index inside)
            {
                // Corners of the halo take the boundary value of the nearest cell in the domain.
                const Coordinates<dim> cell = layout.coordinates(inside);
                Coordinates<dim> nearest = layout.wrapped(cell, patch.coarseness);
                for (int k = 0; k < dim; ++k)
                    nearest[k] =
                        std::clamp(nearest[k], 0, (layout.cells()[k] - 1) >> patch.coarseness);
                const Index face = inside + (outwardSign(side) > 0 ? mesh.stride(d) : 0);
                ghosts_[side].push_back(
                    {inside,
                     mesh.faceCentroid(face, d) + patch.centre(nearest) - patch.centre(cell),
                     mesh.open(d)[face] * patch.spacing, layout.depthInHalo(inside), nearest,
                     patch.coarseness});
            };
            if (patch.endsAt(side))
                layout.forEachOnSide(patch, side, haloDepth_, add);
        }
}

template <int dim, int n>
void CellField<dim, n>::followMesh()
{
    auto old = std::exchange(ghosts_, {});
    listGhosts();
    sampleBoundaryValues(false);
    for (int side = 0; side < 2 * dim; ++side)
        if (isPartlyShut_[side] || std::ranges::max(isGiven_[side]))
            takeOver(side, std::move(old[side]));
    updateHalo();
}

/// Each ghost gets what was set for the old one that held it, or the mean of those that it holds.
template <int dim, int n>
void CellField<dim, n>::takeOver(int side, std::vector<Ghost> old)
{
    struct Setting
    {
        std::array<double, n> values{};
        double area = 0;
        bool isShut = false;
    };
    const int levels = this->mesh().grid().levels;
    std::erase_if(old, [](const Ghost& ghost) { return ghost.depth > 0; });
    this->mesh().ranks().gather(old);
    std::ranges::sort(old, {},
                      [](const Ghost& ghost) { return std::pair(ghost.coarseness, ghost.at); });
    std::map<std::pair<int, Coordinates<dim>>, Setting> settings;
    for (const Ghost& ghost : old)
        for (int coarseness = ghost.coarseness; coarseness <= levels; ++coarseness)
        {
            Setting& setting =
                settings[{coarseness, coarser(ghost.at, coarseness - ghost.coarseness)}];
            const double area = 1 << (dim - 1) * ghost.coarseness;
            for (int k = 0; k < n; ++k)
                if (const double weight = weightOf(ghost, side, k); weight != 0)
                    setting.values[k] += area * ghost.offsets[k] / weight;
            setting.area += area;
            setting.isShut = setting.isShut || ghost.isShut;
        }
    for (Ghost& ghost : ghosts_[side])
    {
        auto found = settings.end();
        for (int halvings = 0; found == settings.end() && halvings <= levels; ++halvings)
            found = settings.find({ghost.coarseness + halvings, coarser(ghost.at, halvings)});
        const Setting setting = found != settings.end() ? found->second : Setting{.area = 1};
        for (int k = 0; k < n; ++k)
            if (isGiven_[side][k] && ghost.width > 0)
                setOffset(ghost, side, k,
                          weightOf(ghost, side, k) * setting.values[k] / setting.area);
        if (setting.isShut)
            ghost = {ghost.inside, ghost.face, 0, ghost.depth, ghost.at, ghost.coarseness, true};
    }
}

template <int dim, int n>
double CellField<dim, n>::weightOf(const Ghost& ghost, int side, int component) const
{
    const double spacing = this->mesh().metric().spacing * (1 << ghost.coarseness);
    return 1 - (1 - 2 / (1 + 2 * conditions_.sides[side][component].slipLength / spacing));
}

template <int dim, int n>
double CellField<dim, n>::reflection(int side, int component) const
{
    const double slipLength = conditions_.sides[side][component].slipLength;
    return 1 - 2 / (1 + 2 * slipLength / this->mesh().metric().spacing);
}

template <int dim, int n>
void CellField<dim, n>::setOffset(Ghost& ghost, int side, int component, double offset)
{
    ghost.offsets[component] = offset;
    hasOffsets_[side][component] = hasOffsets_[side][component] || offset != 0;
}

template <int dim, int n>
void CellField<dim, n>::sampleBoundaryValues(bool onlyUnsteady)
{
    sampledTime_ = time();
    for (int side = 0; side < 2 * dim; ++side)
        for (int k = 0; k < n; ++k)
        {
            const SideCondition& condition = conditions_.sides[side][k];
            if (onlyUnsteady && !condition.value.dependsOnTime())
                continue;
            const auto weight = [&](const Ghost& ghost)
            {
                return condition.slipLength == freeSlip
                           ? this->mesh().metric().spacing * (1 << ghost.coarseness)
                           : weightOf(ghost, side, k);
            };
            for (Ghost& ghost : ghosts_[side])
                if (ghost.width > 0)
                    setOffset(ghost, side, k,
                              weight(ghost) * faceMean(condition.value, ghost.face,
                                                       directionOf(side), ghost.width, time()));
        }
}

template <int dim, int n>
void CellField<dim, n>::setSideValues(int side, int component,
                                      const std::function<double(Index, const Vector<dim>&)>& value)
{
    conditions_.sides[side][component].value = 0;
    isGiven_[side][component] = true;
    for (Ghost& ghost : ghosts_[side])
        if (ghost.width > 0)
            setOffset(ghost, side, component,
                      weightOf(ghost, side, component) * value(ghost.inside, ghost.face));
}

template <int dim, int n>
void CellField<dim, n>::zeroSideValues(int side, const std::function<bool(Index)>& isShut)
{
    isPartlyShut_[side] = true;
    for (Ghost& ghost : ghosts_[side])
        if (isShut(ghost.inside))
            ghost = {ghost.inside, ghost.face, 0, ghost.depth, ghost.at, ghost.coarseness, true};
    updateHalo();
}

template <int dim, int n>
void CellField<dim, n>::updateHalo()
{
    if (time() != sampledTime_)
        sampleBoundaryValues(true);
    for (int k = 0; k < n; ++k)
        fillHalo(this->data(k), k, haloDepth_, false);
}

template <int dim, int n>
void CellField<dim, n>::fillHalo(double* values, int component, int depth, bool homogeneous) const
{
    const Layout<dim>& layout = this->mesh().layout();
    const auto fill = [&](int side, typename Layout<dim>::Layers layers)
    {
        layout.reflect(side, values, reflection(side, component), depth, layers);
        if (homogeneous || !hasOffsets_[side][component])
            return;
        const Index step = outwardSign(side) * layout.stride(directionOf(side));
        // The corners of the halo are filled only as deep as was asked.
        for (const Ghost& ghost : ghosts_[side])
        {
            const int last = ghost.coarseness > 0 ? std::min(layers.last, Levels<dim>::shallowHalo)
                                                  : layers.last;
            for (int layer = layers.first; layer <= last && ghost.depth <= depth; ++layer)
                values[ghost.inside + layer * step] += ghost.offsets[component];
        }
    };
    for (int d = 0; d < dim; ++d)
    {
        layout.exchangeAlong(d, values, depth);
        layout.forEachSideAlong(d, depth, fill);
    }
}

template <int dim, int n>
void CellField<dim, n>::setTo(const Formula& value, int component)
{
    const Mesh<dim>& mesh = this->mesh();
    double* values = this->data(component);
    mesh.forEachCell([&](Index cell) { values[cell] = value(mesh.centroid(cell), time()); });
    updateHalo();
}

template class CellField<2, 1>;
template class CellField<2, 2>;
template class CellField<3, 1>;
template class CellField<3, 3>;

} // namespace meniscus
