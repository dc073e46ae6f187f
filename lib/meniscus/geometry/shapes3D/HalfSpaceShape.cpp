#include <meniscus/geometry/shapes/FlatBoundary.hpp>
#include <meniscus/geometry/shapes3D/MakeShape3D.hpp>

namespace meniscus
{
namespace
{

class HalfSpaceShape final : public Shape3D
{
public:
    explicit HalfSpaceShape(const Dictionary& dictionary) : plane_(dictionary) {}

    double distance(const Vector<3>& x) const override { return plane_.distance(x); }

private:
    FlatBoundary<3> plane_;
};

const Registration<Shape3D> registration{"halfSpace",
                                         "Everything on one side of a plane.",
                                         {FlatBoundary<3>::pointKey, FlatBoundary<3>::normalKey},
                                         makeShape3D<HalfSpaceShape>};

} // namespace
} // namespace meniscus
