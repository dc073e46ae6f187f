#pragma once

#include <meniscus/interface/Interface.hpp>
#include <meniscus/wetting/ContactLine.hpp>

namespace meniscus
{

/// The cells that contact lines govern, where this rank holds them.
class Claims
{
public:
    /// The lines must stay as they are until the next call.
    void collect(const std::vector<ContactLine>& lines, const Layout<2>& layout);
    /// Those in which the interface ends, so that no column through them has a height.
    std::span<const Index> ends() const { return ends_; }
    /// Those in which the bulk's fit counts for nothing, in order.
    std::span<const Index> wholly() const { return wholly_; }

    /// Gives the claimed cells of the band their normals and curvatures.
    void orient(const VolumeFraction& alpha, Band& band);
    /// Gives them those curvatures again.
    void curve(Band& band) const;
    /// One for each of those cells.
    std::span<const Junction> junctions() const { return junctions_; }

    /// What own cells hand on: no more than their excess of pressure asks for, so that nothing is
    /// pumped round at rest. One that two lines claim keeps what it has. `buoyancy` is the
    /// curvature that the interface gains at rest, for each cell that it moves.
    std::vector<Transfer> surpluses(const Mesh<2>& mesh, const Band& band,
                                    const Point& buoyancy) const;

private:
    struct Claim
    {
        Index cell;
        const GovernedCell* governed;
        const ContactLine* line;
    };

    static Junction settle(const VolumeFraction& alpha, std::span<const Claim> claims,
                           InterfaceCell& item);

    /// Sorted by cell.
    std::vector<Claim> claims_;
    std::vector<Index> ends_;
    std::vector<Index> wholly_;
    std::vector<std::pair<Index, Bend>> bends_;
    std::vector<Junction> junctions_;
};

} // namespace meniscus
