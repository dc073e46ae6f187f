#pragma once

#include <meniscus/flow/implicit/BandPiece.hpp>
#include <meniscus/interface/BandValues.hpp>
#include <meniscus/wetting/Wetting.hpp>

namespace meniscus
{

/// The interface as an implicit step sees it: chains of elements, each about a cell long and with
/// one pressure jump. Every rank holds all of them, in an order that does not depend on the
/// partition. Lengths are in cells.
class Menisci
{
public:
    /// Collective.
    Menisci(const Interface& interface, const BandValues& jumps, const Unknowns& unknowns,
            const FaceField<2>& givenFlux);

    using Piece = BandPiece;

    /// A segment, and the slivers beside it.
    struct Element
    {
        /// The piece that the middle is relative to.
        int leader = 0;
        int chain = 0;
        Point middle{};
        Point normal{};
        /// Times the ring's weight, round an axis.
        double area = 0;
        double ring = 1;
        std::array<double, 2> curvatures{};
        double jump = 0;

        /// The rate at which its cells gain first phase is the sum of these weights times their
        /// unknown velocities, plus `givenGain`.
        std::vector<std::pair<long, double>> gains{};
        double givenGain = 0;
        /// The same rate in a uniform flow along each axis.
        Point sweep{};
    };

    struct Link
    {
        int from;
        int to;
        double distance;

        bool operator==(const Link&) const = default;
    };

    const std::vector<Piece>& pieces() const { return pieces_; }
    const std::vector<Element>& elements() const { return elements_; }
    const std::vector<Link>& links() const { return links_; }
    /// The elements of each connected piece of interface.
    const std::vector<std::vector<int>>& chains() const { return chains_; }
    const Coordinates<2>& cellOf(int element) const
    {
        return pieces_[elements_[element].leader].cell;
    }

    /// The element that a cell belongs to. Wisps, films and specks that nowhere fill half a cell
    /// belong to none: they drift with the flow.
    std::optional<int> elementAt(const Coordinates<2>& cell) const;
    /// The same, or else that of a neighbour.
    std::optional<int> elementNear(const Coordinates<2>& cell) const;
    /// The element that ends at a contact line, and how far its middle is from that.
    std::optional<std::pair<int, double>> endAt(const ContactLine& line) const;

private:
    std::optional<int> pieceAt(const Coordinates<2>& cell) const;
    /// Calls `visit(piece, its centre)` for those within `reach` of a cell.
    template <class Visit>
    void forEachNear(const Coordinates<2>& cell, int reach, const Visit& visit) const;
    /// The first phase's share of a face, on which both its cells agree.
    double wettedShare(int piece, int side) const;
    /// A piece's normal times its length, as its fluxes see it.
    Point extentOf(int piece) const;
    void chooseLeaders(const std::vector<Point>& extents);
    std::vector<Link> linkLeaders(const std::vector<Point>& extents) const;
    void formChains(const std::vector<Link>& links);
    void measureElements(const std::vector<Point>& extents);
    void findGains();

    const Layout<2>& layout_;
    bool isRound_;
    std::vector<Piece> pieces_;
    /// For each piece: the one that leads it, and its element. Either may be -1.
    std::vector<int> leaders_;
    std::vector<int> elementOf_;
    std::vector<Element> elements_;
    std::vector<Link> links_;
    std::vector<std::vector<int>> chains_;
};

} // namespace meniscus
