#pragma once

#include <meniscus/io/Snapshot3D.hpp>

namespace meniscus
{

/// Facets as polygons that share their corners, rounded and packed, so that the size is bounded on
/// any mesh. report/surface.js unpacks it.
struct SurfaceDrawing
{
    /// More facets than `mostPolygons` are merged over blocks of cells.
    static SurfaceDrawing of(const Grid<3>& grid, const std::vector<Facet3D>& facets,
                             std::size_t mostPolygons);

    /// Golomb codes: the count of polygons, and for each, how many corners it has beyond three.
    /// A corner is how many back it came before; or zero, and then the way to it from the last new
    /// one, in Drawing::perCell'ths of a cell. Empty if there are no polygons.
    std::vector<int> words{};
};

} // namespace meniscus
