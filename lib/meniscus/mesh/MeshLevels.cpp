// The part of Mesh that only several levels need.

#include <meniscus/cut/CubeCutter.hpp>
#include <meniscus/mesh/Forest.hpp>
#include <meniscus/mesh/Outlines.hpp>
#include <meniscus/mesh/Remapping.hpp>

namespace meniscus
{

template <int dim>
Layout<dim> Mesh<dim>::firstLevels(const Communicator& ranks, const std::vector<Solid>& solids,
                                   const StackOf<dim>* phases, const Demand<dim>* lasting)
{
    Demand<dim> demand = lasting != nullptr ? *lasting : Demand<dim>(grid_);
    if constexpr (dim == 2)
        keepWallsFinest(grid_, ranks, solids, demand);
    else
        keepOutlinesFinest(grid_, stack3DOf(solids), Demand<dim>::leastMargin,
                           Demand<dim>::wallWork, demand);
    lasting_ = std::make_shared<const Demand<dim>>(demand);
    if (phases != nullptr)
    {
        if constexpr (dim == 2)
            keepOutlinesFinest(grid_, *phases, demand);
        else
            keepOutlinesFinest(grid_, *phases, Demand<dim>::narrowMargin,
                               Demand<dim>::interfaceWork, demand);
    }
    demand.nest();
    forest_ = std::make_shared<Forest<dim>>(demand.pyramid(), ranks);

    // No rank could hold the arrays of more places than this.
    constexpr double mostPlaces = 1 << 27;
    constexpr int padding = 2 * Grid<dim>::halo + 16;
    double places = 0;
    for (int coarseness = 0; coarseness <= grid_.levels; ++coarseness)
        places += grid_.coarsened(coarseness).cells[dim - 1] + padding;
    for (int d = 0; d + 1 < dim; ++d)
        places *= grid_.cells[d] + padding;
    room_ = Index(std::min(places, mostPlaces));
    return {ranks, forest_->adaptTo(demand), Grid<dim>::halo};
}

template <int dim>
const Triangulation<dim>& Mesh<dim>::triangulation() const
{
    return partition_ ? *partition_->triangulation : forest_->triangulation();
}

template <int dim>
double Mesh<dim>::cellCount() const
{
    return hasLevels() ? double(layout_.levels().tiling.cellCount()) : grid_.cellCount();
}

template <int dim>
void Mesh<dim>::sumAtEdges(const std::function<double(const EdgeFace&)>& load,
                           const std::function<void(const EdgeFace&, double)>& take) const
{
    if (hasLevels())
        layout_.levels().sumAtEdges(load, take);
}

template <int dim>
std::shared_ptr<Array<double>> Mesh<dim>::borrowEdgeArray() const
{
    if (!hasLevels())
        return nullptr;
    for (const auto& array : edgeScratch_)
        if (array.use_count() == 1)
            return array;
    return edgeScratch_.emplace_back(std::make_shared<Array<double>>(newArray()));
}

template <int dim>
void Mesh<dim>::findEdgeOutflows(const std::function<double(int, Index)>& flux,
                                 double* outflows) const
{
    const Levels<dim>& levels = layout_.levels();
    for (const LevelEdge<dim>& edge : levels.edges)
        for (const EdgeFace& at : edge.coarseFaces())
            outflows[at.cell] = 0;
    levels.sumAtEdges([&](const EdgeFace& at) { return flux(at.d, at.face); },
                      [&](const EdgeFace& at, double sum)
                      { outflows[at.cell] += at.outward * (sum - flux(at.d, at.face)); });
}

template <int dim>
void Mesh<dim>::enrol(const std::shared_ptr<StoredValues>& values) const
{
    if (stored_.size() == stored_.capacity())
        std::erase_if(stored_, [](const auto& entry) { return entry.expired(); });
    stored_.push_back(values);
}

template <int dim>
void Mesh<dim>::regrid(const Demand<dim>& demand)
{
    const Layout<dim> old = layout_;
    {
        const Profile::Timer timer = ranks().time("forest");
        Tiling<dim> tiling = forest_->adaptTo(demand);
        layout_ = {old.ranks(), std::move(tiling), Grid<dim>::halo};
    }
    if (ranks().any(layout_.storageSize() > room_))
        throw std::runtime_error("the adaptive grid has outgrown what one rank can hold");
    shared_.clear();
    for (auto* pool : {&scratch_, &edgeScratch_})
        for (const auto& array : *pool)
            if (array.use_count() == 1 || pool == &edgeScratch_)
                clearAndResize(*array, layout_.storageSize());
    {
        const Profile::Timer timer = ranks().time("geometry");
        build();
    }
    {
        const Profile::Timer timer = ranks().time("fields");
        Remapping<dim> remapping(old, *this);
        for (const auto& entry : stored_)
            if (const std::shared_ptr<StoredValues> values = entry.lock())
                remapping.apply(*values);
    }
    // What was lent as plain room has no meaning to keep, and may be lent again for faces.
    for (const auto& array : scratch_)
        if (array.use_count() == 1 || std::ssize(*array) != layout_.storageSize())
            clearAndResize(*array, layout_.storageSize());

    // One that follows may make others, which are up to date, and end others.
    const Profile::Timer timer = ranks().time("stencils");
    const long last = followers_->lastNumber;
    for (auto next = followers_->all.begin(); next != followers_->all.end() && next->first <= last;)
    {
        const auto [number, follower] = *next;
        follower->followMesh();
        next = followers_->all.upper_bound(number);
    }
}

#define MENISCUS_MESH_LEVELS(dim)                                                                  \
    template Layout<dim> Mesh<dim>::firstLevels(const Communicator&, const std::vector<Solid>&,    \
                                                const StackOf<dim>*, const Demand<dim>*);          \
    template const Triangulation<dim>& Mesh<dim>::triangulation() const;                           \
    template double Mesh<dim>::cellCount() const;                                                  \
    template void Mesh<dim>::sumAtEdges(const std::function<double(const EdgeFace&)>&,             \
                                        const std::function<void(const EdgeFace&, double)>&)       \
        const;                                                                                     \
    template std::shared_ptr<Array<double>> Mesh<dim>::borrowEdgeArray() const;                    \
    template void Mesh<dim>::findEdgeOutflows(const std::function<double(int, Index)>&, double*)   \
        const;                                                                                     \
    template void Mesh<dim>::enrol(const std::shared_ptr<StoredValues>&) const;                    \
    template void Mesh<dim>::regrid(const Demand<dim>&);
MENISCUS_MESH_LEVELS(2)
MENISCUS_MESH_LEVELS(3)

} // namespace meniscus
