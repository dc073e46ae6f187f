#pragma once

#include <meniscus/interface/BasicInterface.hpp>
#include <meniscus/interface/space/Surfaces.hpp>

namespace meniscus
{

/// The interface in three dimensions. Each cell has a quadric, which is moved until it holds the
/// cell's volume, and then fitted to the middles of its neighbours' quadrics. A sphere is left as
/// it is by both. It knows walls only by what it is handed; wetting/space/InterfaceStep3D.cpp takes
/// it through a step. All that changes it is collective.
class Interface3D : public BasicInterface<3>
{
public:
    /// Reads `schemes`.
    Interface3D(const Mesh<3>& mesh, const Dictionary& schemes, std::string_view defaultInterface,
                const Cube<3>::PerSide<bool>& isWall,
                const BasicAdvection<3>::Inflows& inflows = {});

    const std::string& description() const { return description_; }
    const Surfaces& surfaces() const { return surfaces_; }
    Surfaces& surfaces() { return surfaces_; }

    /// Until this is called, the phases are alike.
    void setDensities(const std::array<double, 2>& densities) { densities_ = densities; }

    /// Gives planes to the cells that have no surface, as all are after `fill`.
    void guessSurfaces();
    /// Moves each surface until it holds its cell's volume, and finds its middle.
    void hold();
    /// `angles` are in the order of their entries.
    void fit(std::span<const WallAngle> angles);
    /// Gives the band the planes and the curvatures of the last fit.
    void finishFits();

    using BasicInterface::beginRounds;
    /// Three sweeps, which leave the surfaces to be fitted.
    void sweepRound(const FaceField<3>& phi, BasicPassenger<3>* passenger);

    void keep(Archive& archive);

private:
    Surface firstSurface(const Site3D& site) const;
    void followSweep(int d, const FaceField<3>& phi);
    void findPlane(Index cell, Surface& surface) const;
    void holdIn(const Site3D& site, Surface& surface) const;
    void shareWithBand();

    std::string description_;
    /// If not, volumes are held by planes.
    bool isCurved_;
    Surfaces surfaces_;
    std::array<double, 2> densities_{1, 1};
    /// Which of the six orders the next round sweeps in.
    int order_ = 0;
};

} // namespace meniscus
