#pragma once

#include <meniscus/interface/Band.hpp>

namespace meniscus
{

/// Values on the band's cells, which neighbouring patches can see. Not a number elsewhere.
class BandValues
{
public:
    explicit BandValues(const Mesh<2>& mesh) : mesh_(mesh), values_(mesh.newArray(none)) {}

    /// Takes `value(item)`, an optional, for each own cell. Collective.
    template <class Value>
    void set(const Band& band, const Value& value)
    {
        for (const Index cell : filled_)
            values_[cell] = none;
        filled_.clear();
        for (const InterfaceCell& item : band)
            if (item.isOwn)
            {
                values_[item.cell] = value(item).value_or(none);
                filled_.push_back(item.cell);
            }
        mesh_.layout().fillMirrored(values_.data(), 1);
    }

    bool has(Index cell) const { return !std::isnan(values_[cell]); }
    double operator[](Index cell) const { return values_[cell]; }

private:
    static constexpr double none = std::numeric_limits<double>::quiet_NaN();

    const Mesh<2>& mesh_;
    Array<double> values_;
    std::vector<Index> filled_;
};

} // namespace meniscus
