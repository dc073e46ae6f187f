#pragma once

#include <meniscus/flow/implicit/Unknowns.hpp>
#include <meniscus/interface/Interface.hpp>

namespace meniscus
{

/// A cell's segment, with all that other ranks need of it.
struct BandPiece
{
    struct Face
    {
        long unknown;
        /// Mesh::open and Mesh::areaShare, and the velocity where that is given.
        double open;
        double area;
        double velocity;
        /// The first phase's share of it, by the cell's own segment.
        double wetted;
        /// Whether the first phase prevails beyond it.
        bool facesFull;
        bool isOnSide;
    };

    Coordinates<2> cell;
    Segment segment;
    Point normal;
    /// In the plane, and round an axis.
    std::array<double, 2> curvatures;
    /// In Pa.
    double jump;
    double weight;
    /// Mesh::weight at the cell's centre.
    double ring;
    bool isFull;
    /// The solid that the first phase wets: its length times its normal.
    Point wettedWall;
    std::array<Face, 4> faces;
};

BandPiece pieceOf(const Interface& interface, const InterfaceCell& item, double jump,
                  const Unknowns& unknowns, const FaceField<2>& givenFlux);

} // namespace meniscus
