#pragma once

#include <meniscus/flow/Domain.hpp>

namespace meniscus
{

/// Numbers the unknowns of an implicit step over all ranks: the velocity on each open face whose
/// flux is not given, and the pressure in each cell. A cell has its lower faces, then its upper
/// ones on a side of the domain, and then its pressure.
class Unknowns
{
public:
    static constexpr long none = -1;

    explicit Unknowns(const Domain& domain);

    /// These two serve two cells into the halo. One cell of a region with no `pressure` side has no
    /// unknown: it fixes the level.
    long ofFace(int d, Index face) const
    {
        const bool isUpper = sideAt(d, face) == sideOf(d, true);
        return long(isUpper ? upperFaces_[d][face - mesh_.stride(d)] : lowerFaces_[d][face]) - 1;
    }
    long ofCell(Index cell) const { return long(cells_[cell]) - 1; }

    /// This rank's unknowns are `count` in a row.
    long first() const { return first_; }
    long count() const { return long(places_.size()); }
    long total() const { return total_; }

    struct Place
    {
        Index index;
        /// The face's direction; -1 for a cell.
        int d;
    };
    const std::vector<Place>& places() const { return places_; }

    /// The side of the domain that a face lies on, unless that is periodic.
    std::optional<int> sideAt(int d, Index face) const
    {
        const int mark = sides_[d][face];
        return mark == 0 ? std::nullopt : std::optional(mark - 1);
    }
    /// For each region: whether nothing fixes the level of its pressure.
    const std::vector<bool>& isFloating() const { return isFloating_; }

private:
    void markSides();
    void findFloatingRegions(const Domain& domain);

    const Mesh<2>& mesh_;
    std::vector<Place> places_;
    long first_ = 0;
    long total_ = 0;
    std::vector<bool> isFloating_;
    /// One more than the side that a face lies on or beyond, or else zero.
    std::array<std::vector<std::uint8_t>, 2> sides_;
    /// One more than the numbers, as doubles so that they pass through halos. Both kinds of face
    /// are kept in their cell.
    Array<double> cells_;
    std::array<Array<double>, 2> lowerFaces_;
    std::array<Array<double>, 2> upperFaces_;
};

} // namespace meniscus
