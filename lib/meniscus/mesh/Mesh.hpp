#pragma once

#include <meniscus/cut/Walls3D.hpp>
#include <meniscus/mesh/Partition.hpp>
#include <meniscus/mesh/Regions.hpp>
#include <meniscus/patch/Wavefront.hpp>

#include <map>
#include <memory>
#include <typeindex>

namespace meniscus
{

/// The measures of a whole cell. Round an axis, of a ring beside it: the others have a `weight`.
struct Metric
{
    double spacing;
    double faceArea;
    double cellVolume;
};

template <int dim>
class Demand;
template <int dim>
class Forest;
template <int dim>
class Mesh;

/// The arrays of a field, which a mesh of several levels carries over when it regrids.
struct StoredValues
{
    std::vector<std::shared_ptr<Array<double>>> parts;
    bool areOnFaces = false;
    /// As Reads::areaPower.
    int areaPower = 0;

    bool isFlux() const { return areOnFaces && areaPower == 1; }
};

/// Whatever keeps lists of cells, or arrays that are no fields. After a regrid the fields have been
/// carried over, and each of these is called in the order that they were made. All ranks must make
/// the same ones.
class MeshFollower
{
public:
    struct List
    {
        std::map<long, MeshFollower*> all;
        long lastNumber = 0;
    };
    template <int dim>
    static std::shared_ptr<List> listOf(const Mesh<dim>& mesh)
    {
        return mesh.followers_;
    }

    explicit MeshFollower(std::shared_ptr<List> list) : list_(std::move(list))
    {
        if (list_)
            list_->all[number_ = ++list_->lastNumber] = this;
    }
    template <int dim>
    explicit MeshFollower(const Mesh<dim>& mesh) : MeshFollower(listOf(mesh))
    {
    }
    MeshFollower(const MeshFollower& other) : MeshFollower(other.list_) {}
    MeshFollower(MeshFollower&& other) noexcept
        : list_(std::move(other.list_)), number_(other.number_)
    {
        if (list_)
            list_->all.find(number_)->second = this;
    }
    MeshFollower& operator=(const MeshFollower&) = delete;
    virtual ~MeshFollower()
    {
        if (list_)
            list_->all.erase(number_);
    }

    /// Collective.
    virtual void followMesh() = 0;

private:
    /// Null on a mesh that never changes.
    std::shared_ptr<List> list_;
    long number_ = 0;
};

/// This rank's share of a Cartesian grid, cut by solids. If the grid has `levels`, the cells
/// are of several sizes, and walls lie among the finest.
template <int dim>
class Mesh
{
public:
    /// The outlines of `phases` are where an interface will start, for the ranks to share that
    /// work. With levels, they start on the finest, and all ranks give the same `lasting` demand.
    Mesh(const Grid<dim>& grid, const Communicator& ranks, std::vector<Solid> solids = {},
         const StackOf<dim>* phases = nullptr, const Demand<dim>* lasting = nullptr);
    Mesh(const Mesh&) = delete;
    Mesh& operator=(const Mesh&) = delete;

    const Grid<dim>& grid() const { return grid_; }
    const Layout<dim>& layout() const { return layout_; }
    const Communicator& ranks() const { return layout_.ranks(); }
    /// To use it, include <meniscus/mesh/Triangulation.hpp>.
    const Triangulation<dim>& triangulation() const;

    bool hasLevels() const { return layout_.hasLevels(); }
    /// The grid of a cell's own level, in which its coordinates count.
    Grid<dim> gridAt(Index cell) const { return grid_.coarsened(layout_.coarsenessOf(cell)); }
    /// Of all ranks and levels, those in solids too.
    double cellCount() const;
    /// What the walls and the user ask for, whatever the flow. Only with levels, as is the next.
    const Demand<dim>& lastingDemand() const { return *lasting_; }
    /// Takes a demand that is nested and the same on all ranks. Fields keep their values, and
    /// their arrays stay where they are, but an Index means another cell. Collective.
    void regrid(const Demand<dim>& demand);
    /// Has `regrid` carry these over, for as long as they live.
    void enrol(const std::shared_ptr<StoredValues>& values) const;

    /// For each face of an own cell against finer ones, calls `take` with the sum of `load` over
    /// the finer faces. Collective.
    void sumAtEdges(const std::function<double(const EdgeFace&)>& load,
                    const std::function<void(const EdgeFace&, double)>& take) const;
    /// Sets what such cells lose by the finer faces' `flux(d, face)` beyond what they would by
    /// their own, in an array from `borrowEdgeArray`. That is null without levels. Collective.
    void findEdgeOutflows(const std::function<double(int, Index)>& flux, double* outflows) const;
    std::shared_ptr<Array<double>> borrowEdgeArray() const;

    /// Of the patch that holds a cell.
    Metric metricAt(Index cell) const { return metricOf(layout_.patchOf(cell).spacing); }
    /// Of the finest level, on which the interface and its contact lines lie, and which `grid`
    /// describes.
    Metric finest() const { return metricOf(grid_.spacing); }
    /// For a kernel that takes all cells in one pass: what the shares below are shares of.
    Metric metric() const { return finest(); }

    /// Short for those of `finest`.
    double spacing() const { return finest().spacing; }
    double faceArea() const { return finest().faceArea; }
    double cellVolume() const { return finest().cellVolume; }

    bool isAxisymmetric() const { return grid_.isAxisymmetric; }
    Index stride(int d) const { return layout_.stride(d); }
    Vector<dim> centre(Index cell) const
    {
        return layout_.patchOf(cell).centre(layout_.coordinates(cell));
    }
    /// The same, but taken back into the domain from beyond a periodic side.
    Vector<dim> wrappedCentre(Index cell) const
    {
        const Patch<dim>& patch = layout_.patchOf(cell);
        return patch.centre(layout_.wrapped(layout_.coordinates(cell), patch.coarseness));
    }
    /// The centre of the cell's fluid: where its values stand.
    Vector<dim> centroid(Index cell) const;
    /// The centre of the open part of the cell's lower face along `d`.
    Vector<dim> faceCentroid(Index cell, int d) const;

    /// This rank's cells that hold fluid, and their faces normal to `d`.
    const Spans& cells() const { return cells_; }
    const Spans& faces(int d) const { return faces_[d]; }
    Index ownCellCount() const
    {
        return cells_.empty() ? 0 : cells_.back().packed + cells_.back().count;
    }
    /// Where in `cells()` the span that holds an own fluid cell is.
    std::size_t spanOf(Index cell) const;
    Index packedNumber(Index cell) const;

    /// Visits this rank's fluid cells in order, for set-up and output. Kernels use forEach.
    template <class Visit>
    void forEachCell(const Visit& visit) const
    {
        visitEach(cells_, visit);
    }

    /// An open face of an own cell on a side of the domain that is not periodic.
    struct BoundaryFace
    {
        Index cell;
        Index face;
    };
    const std::vector<BoundaryFace>& boundaryFaces(int side) const { return boundary_[side]; }

    /// The fluid's share of each cell, its reciprocal (0 in a solid), and the open share of each
    /// face. All are filled in halos too.
    const double* fraction() const { return fraction_.data(); }
    const double* inverseFraction() const { return orOnes(inverseFraction_); }
    const double* open(int d) const { return orOnes(open_[d]); }

    /// The same as shares of `cellVolume` and `faceArea`. They differ round an axis, and on
    /// coarser levels.
    const double* volumeShare() const
    {
        return isWeighted() ? weighted_.volume.data() : fraction();
    }
    const double* inverseVolumeShare() const
    {
        return isWeighted() ? weighted_.inverseVolume.data() : inverseFraction();
    }
    const double* areaShare(int d) const
    {
        return !isWeighted()                          ? open(d)
               : d == 0 || hasSolids() || hasLevels() ? weighted_.area[d].data()
                                                      : volumeShare();
    }
    /// `areaShare` over the distance across the face, in the finest cells.
    const double* linkShare(int d) const
    {
        return !hasLevels()                  ? areaShare(d)
               : dim > 2 || isAxisymmetric() ? weighted_.link[d].data()
                                             : open(d);
    }
    /// With levels, the reciprocal of each cell's side; else null.
    const double* inverseSpacings() const
    {
        return hasLevels() ? weighted_.inverseSpacing.data() : nullptr;
    }
    /// The reciprocal of the `volumeShare` that each cell would have if it were whole; null if that
    /// is 1 for all.
    const double* inverseWeights() const
    {
        return !isWeighted() ? nullptr
               : hasSolids() ? weighted_.inverseWeight.data()
                             : inverseVolumeShare();
    }
    /// The length of the ring through a point of a cell, over that of a ring half of a finest cell
    /// from the axis; 1 if there is no axis.
    double weight(Index cell, const Point& offset = {}) const
    {
        return isAxisymmetric() ? (2 << layout_.coarsenessOf(cell)) *
                                      std::abs(layout_.coordinates(cell)[0] + 0.5 + offset[0])
                                : 1;
    }
    /// The area of a piece of wall, over `faceArea`.
    double areaOf(const WallSegment& segment) const
    {
        return segment.length() * weight(segment.cell, segment.middle()) *
               (1 << layout_.coarsenessOf(segment.cell));
    }

    double areaOf(const WallFacet& facet) const { return facet.area; }

    /// Whether all shares are 1.
    bool isPlain() const { return !hasSolids() && !isWeighted(); }
    bool hasSolids() const { return !walls_.solids.empty(); }
    const WallsOf<dim>& walls() const { return walls_; }
    const Regions& regions() const { return regions_; }

    /// `cells()` in two parts: those that are cut or touch a cut cell, and the rest.
    const Spans& cellsNearSolids() const { return nearSolids_; }
    const Spans& cellsClearOfSolids() const { return clearOfSolids_; }
    /// Whether an own cell is in the first part.
    bool isNearSolid(Index cell) const { return hasSolids() && isNearSolid_[cell] != 0; }
    /// For two passes over the second part, with a reach of two cells.
    const Wavefront& wavefront() const { return wavefront_; }

    /// A regrid does not carry it over, as it does a field.
    Array<double> newArray(double value = 0) const;
    /// Zeros that take memory only near where they are overwritten.
    Array<double> newSparseArray() const;

    /// An array of zeros that takes no memory. It is never empty, even on a rank with no cells.
    const double* zeros() const { return zeros_.data(); }
    /// A place in `zeros` that any stencil may be applied at.
    Index placeAmidZeros() const { return 2 * Grid<dim>::halo * stride(dim - 1); }

    /// An array for intermediate values, which returns to the mesh when the last handle is gone.
    /// It holds finite values of no meaning.
    std::shared_ptr<Array<double>> borrowArray() const;
    /// The one `Work(mesh)` that all who ask for it share, for work space that is more than arrays.
    template <class Work>
    Work& shared() const
    {
        std::shared_ptr<void>& work = shared_[typeid(Work)];
        if (!work)
            work = std::make_shared<Work>(*this);
        return *static_cast<Work*>(work.get());
    }
    /// Frees the arrays that are not lent out, to make room for output.
    void releaseScratch() const;

    /// A bit by which expressions tell fields apart. Fields that share one only cost a copy.
    std::uint64_t newTag() const { return tag_ = std::rotl(tag_, 1); }

private:
    friend class MeshFollower;

    bool isWeighted() const { return isAxisymmetric() || hasLevels(); }

    Metric metricOf(double spacing) const
    {
        const double area = dim == 3           ? square(spacing)
                            : isAxisymmetric() ? std::numbers::pi * square(spacing)
                                               : spacing;
        return {spacing, area, area * spacing};
    }

    const double* orOnes(const Array<double>& values) const
    {
        return hasSolids() ? values.data() : fraction_.data();
    }

    Layout<dim> firstLevels(const Communicator& ranks, const std::vector<Solid>& solids,
                            const StackOf<dim>* phases, const Demand<dim>* lasting);
    void build();
    void renew(Array<double>& array, double value = 0) const;
    void weighCells();
    void listBoundaryFaces();
    void listCellsNearSolids();

    Grid<dim> grid_;
    /// Either that, or the four after it.
    std::optional<Partition<dim>> partition_;
    std::shared_ptr<Forest<dim>> forest_;
    std::shared_ptr<const Demand<dim>> lasting_;
    /// The size that arrays can grow to without moving.
    Index room_ = 0;
    std::shared_ptr<MeshFollower::List> followers_;
    Layout<dim> layout_;
    WallsOf<dim> walls_;
    Array<double> zeros_;
    Array<double> fraction_;
    Array<double> inverseFraction_;
    std::array<Array<double>, dim> open_;
    /// With no solids, those that would repeat another are left empty.
    struct
    {
        Array<double> volume;
        Array<double> inverseVolume;
        Array<double> inverseWeight;
        std::array<Array<double>, dim> area;
        std::array<Array<double>, dim> link;
        Array<double> inverseSpacing;
    } weighted_;
    Spans cells_;
    std::array<Spans, dim> faces_;
    std::array<std::vector<BoundaryFace>, std::size_t{2} * dim> boundary_;
    Array<char> isNearSolid_;
    Spans nearSolids_;
    Spans clearOfSolids_;
    Wavefront wavefront_;
    Regions regions_;
    mutable std::vector<std::shared_ptr<Array<double>>> scratch_;
    mutable std::vector<std::shared_ptr<Array<double>>> edgeScratch_;
    mutable std::vector<std::weak_ptr<StoredValues>> stored_;
    mutable std::map<std::type_index, std::shared_ptr<void>> shared_;
    mutable std::uint64_t tag_ = 1;
};

} // namespace meniscus
