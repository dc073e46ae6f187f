#pragma once

#include "Study.hpp"

namespace meniscus::validation
{

/// The paper's channel at 45 degrees, at some capillary and Laplace number.
struct Microchannel
{
    static constexpr double width = 0.102e-3;
    static constexpr double side = 0.4e-3;
    static constexpr double density = 1066;
    static constexpr double sigma = 0.0657;
    static constexpr double paperCa = 1.12e-4;
    static constexpr double paperLa = 1.14e4;

    std::string model;
    double Ca = paperCa;
    double La = paperLa;
    /// Along each side of the domain.
    double cells = 64;

    double viscosity() const { return std::sqrt(density * sigma * width / La); }
    double speed() const { return Ca * sigma / viscosity(); }
    /// The diagonals of cells that an interface at `share` of the speed crosses in so many steps.
    double crossingsIn(double steps, double share) const;

    /// These have `p`, pMax over sigma / width, and `across`, the largest speed across the channel
    /// over `speed`, against `travel` in diagonals of cells. Their means and fluctuations, such as
    /// `pMean` and `pRms`, start once the contact lines, or the drop, have crossed one.
    const Record& meniscus(Study& study, double crossings, Overrides more = {}) const;
    /// A drop in a uniform stream, between free-slip walls unless `more` says otherwise.
    const Record& drop(Study& study, double crossings, Overrides more = {}) const;
};

} // namespace meniscus::validation
