#pragma once

#include <meniscus/geometry/shapes3D/Shape3D.hpp>
#include <meniscus/geometry/space/Quadric.hpp>

#include <optional>

namespace meniscus
{

/// A shape as a cell sees it: lengths are in units of `scale`, about `origin`.
struct LocalShape
{
    const Shape3D& shape;
    Point3D origin;
    double scale;

    double distance(const Point3D& x) const { return shape.distance(origin + scale * x) / scale; }

    /// The boundary near `x`, from differences over `step`. Empty where the distance has no slope.
    std::optional<Quadric> boundaryNear(const Point3D& x, double step) const;

    /// The outward normal near `x`, as a mean over a unit of length each way, so that it does not
    /// jump at an edge. It is exact for planes, and to fourth order for spheres. Zero if there is
    /// none.
    Point3D smoothNormal(const Point3D& x) const;
};

/// Shapes laid one over another. Layers count from 1 in that order; 0 is the background. The
/// shapes must outlive the stack.
class Stack3D
{
public:
    struct Layer
    {
        const Shape3D* shape;
        int number;
    };

    void lay(const Shape3D& shape) { layers_.push_back({&shape, int(layers_.size()) + 1}); }

    /// A stack that agrees with this one within a ball, without the layers that play no part there.
    Stack3D within(const Point3D& centre, double radius) const;

    std::span<const Layer> layers() const { return layers_; }
    /// The number of the layer that lies under all of `layers`.
    int background() const { return background_; }
    int topAt(const Point3D& x) const;

    /// The numbers of the layers and of the background.
    std::vector<int> visibleLayers() const;

    /// The mean of `values[topAt(x)]` over a part of the unit cube, whose lengths are in units of
    /// `scale` about `origin`. A smooth boundary is placed to about 1e-6.
    double mean(std::span<const double> values, const Polyhedron& part, const Point3D& origin,
                double scale) const;

private:
    std::vector<Layer> layers_;
    int background_ = 0;
};

} // namespace meniscus
