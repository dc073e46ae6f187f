#pragma once

#include <meniscus/interface/Band.hpp>

namespace meniscus
{

/// Values on the band's cells, which neighbouring patches can see.
template <int dim>
class BasicBandValues : public MeshFollower
{
public:
    explicit BasicBandValues(const Mesh<dim>& mesh)
        : MeshFollower(mesh), mesh_(mesh), values_(mesh.newSparseArray())
    {
    }

    /// Forgets all values.
    void followMesh() override
    {
        clearAndResize(values_, mesh_.layout().storageSize());
        filled_.clear();
    }

    /// Takes `value(item)`, an optional, for each own cell. Collective.
    template <class Value>
    void set(const BasicBand<dim>& band, const Value& value)
    {
        for (const Index cell : filled_)
            values_[cell] = 0;
        filled_.clear();
        for (const BasicInterfaceCell<dim>& item : band)
            if (item.isOwn)
            {
                const std::optional<double> given = value(item);
                if (given && std::isnan(*given))
                    countFallBack(mesh_.ranks().profile(), "interface value that is no number");
                values_[item.cell] = !given || std::isnan(*given) ? 0 : *given == 0 ? -0.0 : *given;
                filled_.push_back(item.cell);
            }
        mesh_.layout().fillWithinLevels(values_.data(), 1);
    }

    bool has(Index cell) const { return std::bit_cast<std::uint64_t>(values_[cell]) != 0; }
    /// Zero for a cell that has none.
    double operator[](Index cell) const { return values_[cell]; }

private:
    const Mesh<dim>& mesh_;
    /// Plus zero stands for none, so that cells far from the band take no memory.
    Array<double> values_;
    std::vector<Index> filled_;
};

using BandValues = BasicBandValues<2>;

} // namespace meniscus
