#pragma once

#include <meniscus/field/Values.hpp>

namespace meniscus
{

/// A scalar on cells or faces that is often the same everywhere. While it is, it takes no memory,
/// and expressions and solvers can tell. Cell values keep `halo` layers, mirrored at the sides.
template <int dim, Site site, int halo = 0>
class Coefficient
{
public:
    static constexpr int parts = site == Site::face ? dim : 1;
    using Stored = Values<dim, site, parts>;

    explicit Coefficient(const Mesh<dim>& mesh) : values_(mesh) {}

    template <Operand T>
    Coefficient& operator=(const T& operand)
    {
        const auto source = expressionOn(&mesh(), operand);
        if (source.reads.isUniform)
        {
            level_ = source.bind(0)(mesh().placeAmidZeros());
            return *this;
        }
        values_ = source;
        level_.reset();
        if (halo > 0)
            mesh().layout().fillMirrored(values_.data(), halo);
        return *this;
    }

    const Mesh<dim>& mesh() const { return values_.mesh(); }
    /// The value, if it is uniform.
    const std::optional<double>& level() const { return level_; }
    /// The values; null if it is uniform.
    const Stored* varying() const { return level_ ? nullptr : &values_; }
    double at(int part, Index place) const { return level_ ? *level_ : values_.at(part, place); }

    /// The values, to be changed one by one.
    Stored& stored()
    {
        for (int d = 0; level_ && d < parts; ++d)
            mesh().layout().fill(values_.data(d), *level_);
        level_.reset();
        return values_;
    }

    /// The kernel for cells, or for the faces normal to `d`.
    OffsetArray bind(int d = 0) const
    {
        return level_ ? OffsetArray{*level_, mesh().zeros()}
                      : OffsetArray{0, values_.data(parts == 1 ? 0 : d)};
    }

    auto expression() const
    {
        Reads reads = values_.expression().reads;
        reads.isUniform = Uniformity(&level_);
        return makeExpression<Form{site, false, (halo > 0)}>(&mesh(), reads,
                                                             [this](int d) { return bind(d); });
    }

private:
    Stored values_;
    std::optional<double> level_ = 0;
};

template <int dim>
using FaceCoefficient = Coefficient<dim, Site::face>;

template <int dim, int halo = 0>
using CellCoefficient = Coefficient<dim, Site::cell, halo>;

} // namespace meniscus
