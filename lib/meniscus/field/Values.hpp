#pragma once

#include <meniscus/field/Expression.hpp>

namespace meniscus
{

/// `parts` arrays over a mesh: the components of cell values, or the faces of each direction. They
/// follow the mesh when it regrids.
template <int dim, Site site, int parts>
class Values
{
public:
    explicit Values(const Mesh<dim>& mesh, double value = 0) : mesh_(&mesh), tag_(mesh.newTag())
    {
        for (auto& array : arrays_)
            array = std::make_shared<Array<double>>(mesh.newArray(value));
        enrol();
    }

    /// Storage that the mesh lends, for an intermediate result.
    static Values borrowed(const Mesh<dim>& mesh) { return Values(&mesh); }

    /// Zeros that take memory only near where they are overwritten.
    static Values sparse(const Mesh<dim>& mesh)
    {
        Values values(mesh);
        for (auto& array : values.arrays_)
            *array = mesh.newSparseArray();
        return values;
    }

    Values(Values&&) noexcept = default;
    Values(const Values&) = delete;
    ~Values() = default;

    Values& operator=(const Values& other)
    {
        if (this != &other)
            assign(other);
        return *this;
    }

    template <Operand T>
    Values& operator=(const T& operand)
    {
        assign(operand);
        return *this;
    }

    template <Operand T>
    void operator+=(const T& operand)
    {
        assign(*this + operand);
    }

    template <Operand T>
    void operator-=(const T& operand)
    {
        assign(*this - operand);
    }

    const Mesh<dim>& mesh() const { return *mesh_; }
    double* data(int part = 0) { return arrays_[part]->data(); }
    const double* data(int part = 0) const { return arrays_[part]->data(); }

    double at(int part, Index place) const { return data(part)[place]; }

    /// Sets all to zero, and writes to no page that is.
    void clear()
    {
        for (const auto& array : arrays_)
            clearAndResize(*array, array->size());
    }

    /// For a flux that has been written through `data`: gives each face between levels the sum of
    /// its finer ones, and has regrids keep the divergence. An assignment does that by itself.
    /// Collective.
    void finishFlux() requires(site == Site::face)
    {
        if (!stored_)
            return;
        stored_->areaPower = 1;
        mesh_->sumAtEdges([this](const EdgeFace& fine) { return at(fine.d, fine.face); },
                          [this](const EdgeFace& coarse, double sum)
                          { data(coarse.d)[coarse.face] = sum; });
    }

    /// The expression shares the storage, and so may outlive a borrowed temporary.
    template <bool hasHalo = false>
    auto expression() const
    {
        return makeExpression<Form{site, site == Site::cell && (parts > 1), hasHalo}>(
            mesh_, {tag_, 0, {}, stored_ ? stored_->areaPower : 0},
            [arrays = arrays_, stored = stored_](int d)
            {
                const double* values = arrays[parts == 1 ? 0 : d]->data();
                return [values](Index i) { return values[i]; };
            });
    }

protected:
    template <Operand T>
    void assign(const T& operand)
    {
        const auto source = expressionOn(mesh_, operand);
        constexpr Form form = decltype(source)::form;
        static_assert(form.site == site || form.site == Site::anywhere,
                      "cell and face values do not mix: use fvc::interpolate or fvc::reconstruct");
        static_assert(!form.isVector || parts > 1, "a vector cannot be assigned to a scalar");

        // A stencil of these very values must see none of the new ones.
        const bool readsItself = (source.reads.around & tag_) != 0;
        std::array<std::shared_ptr<Array<double>>, parts> targets = arrays_;
        for (int d = 0; d < parts; ++d)
        {
            if (readsItself)
                targets[d] = mesh_->borrowArray();
            forEach(places(d), [target = targets[d]->data(), value = source.bind(d)](Index i)
                    { target[i] = value(i); });
        }
        for (int d = 0; readsItself && d < parts; ++d)
            for (const Span& span : places(d))
                std::copy_n(&(*targets[d])[span.first], span.count, data(d) + span.first);
        if constexpr (site == Site::face)
            if (stored_ && (stored_->areaPower = source.reads.areaPower) == 1)
                finishFlux();
    }

private:
    explicit Values(const Mesh<dim>* lender) : mesh_(lender)
    {
        for (auto& array : arrays_)
            array = lender->borrowArray();
        enrol();
    }

    void enrol()
    {
        if (!mesh_->hasLevels())
            return;
        stored_ = std::make_shared<StoredValues>(
            StoredValues{{arrays_.begin(), arrays_.end()}, site == Site::face});
        mesh_->enrol(stored_);
    }

    const Spans& places(int d) const
    {
        return site == Site::face ? mesh_->faces(d) : mesh_->cells();
    }

    const Mesh<dim>* mesh_;
    std::uint64_t tag_ = 0;
    std::array<std::shared_ptr<Array<double>>, parts> arrays_;
    /// Null on a mesh that never changes.
    std::shared_ptr<StoredValues> stored_;
};

/// One value on every face: a flux, a coefficient, or a vector's normal component.
template <int dim>
using FaceField = Values<dim, Site::face, dim>;

/// Cell values with no boundary conditions and no halo.
template <int dim, int n = 1>
using CellValues = Values<dim, Site::cell, n>;

} // namespace meniscus
