#pragma once

#include <meniscus/interface/Interface.hpp>

namespace meniscus
{

/// Makes the forces of neighbouring arcs cancel, as the tension along a real interface does. They
/// then add up to Young's forces at the contact lines, whatever the shape. It is local, and changes
/// nothing for a circle.
///
/// A cell's curvature times its area is the difference of its circle's tangents at its two ends.
/// Where two cells' circles meet in a kink, the force of that kink is lacking. The cells round it
/// take that as curvature, which a pressure can balance.
class NetForce
{
public:
    NetForce(const Heights& heights, Band& band);

    /// Corrects the curvatures of own cells. Collective.
    void balance(std::span<const Junction> junctions);
    /// On the faces of own cells.
    std::span<const FaceShift> shifts() const { return shifts_; }

private:
    /// A cell's circle, by the gradient of its level at the cell's centre.
    struct Circle
    {
        Point gradient;
        double curvature = 0;
        /// Zero for a cell that has no circle.
        double weight = 0;
        /// The share of the cell that no contact line governs.
        double freedom = 1;

        Point at(const Point& x) const { return gradient + curvature * x; }
    };

    /// What is known of a cell of the band.
    struct Piece
    {
        Circle circle;
        /// Its part of `links_`. Only an own cell with a circle has any.
        std::size_t firstLink = 0;
        std::size_t linkCount = 0;
        /// The integral of the gradient of alpha, as far as it takes this cell's curvature.
        Point area{};
        /// How much of a neighbour's force it takes: the size of that area, times its freedom.
        double room = 0;
        /// Its curvature gains an offer's part along this.
        Point uptake{};
        Point lacking{};
        Point offer{};
    };

    /// To a cell of the block whose circle belongs to the same interface, the middle one included.
    struct Link
    {
        const Piece* piece;
        Point centre;
        /// Beyond a mirror stands the piece's image, and these turn its vectors.
        Point signs;
        double agreement;

        Point seen(const Point& v) const { return {signs[0] * v[0], signs[1] * v[1]}; }
        Point gradientAt(const Point& x) const { return seen(piece->circle.at(seen(x - centre))); }
    };

    Piece& pieceOf(const InterfaceCell& item) { return pieces_[&item - &*band_.begin()]; }
    std::span<const Link> linksOf(const Piece& piece) const
    {
        return std::span(links_).subspan(piece.firstLink, piece.linkCount);
    }

    bool liesOnWall(Index cell) const;
    void findCircles(std::span<const Junction> junctions);
    const InterfaceCell* originalOf(Index cell, Coordinates<2> steps, Point& signs) const;
    void findLinks(const InterfaceCell& item);
    std::array<double, 4> findRises(const InterfaceCell& item);
    Point forceOfKinks(const Piece& piece, const std::array<double, 4>& rises) const;
    Point smoothedForceOf(const Piece& piece) const;
    Point offerOf(const Piece& piece) const;
    void shareWithHalo(Point Piece::*vector);

    const Heights& heights_;
    const VolumeFraction& alpha_;
    Band& band_;
    /// In the band's order.
    std::vector<Piece> pieces_;
    std::vector<Link> links_;
    BandValues exchanged_;
    std::vector<FaceShift> shifts_;
};

} // namespace meniscus
