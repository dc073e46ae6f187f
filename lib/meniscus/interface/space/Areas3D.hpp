#pragma once

#include <meniscus/interface/space/Interface3D.hpp>

namespace meniscus
{

/// The share of a side or solid that the first phase covers in an own cell, by the cell's plane.
double wettedShare(const Interface3D& interface, Index cell, int wall);

/// The same of the face between two cells of the band, which follow each other along `d`.
double wettedShareBetween(const BasicVolumeFraction<3>& alpha, const BasicInterfaceCell<3>& low,
                          const BasicInterfaceCell<3>& high, int d);

/// This rank's area of the interface, in cells.
double areaOf(const Interface3D& interface);

} // namespace meniscus
