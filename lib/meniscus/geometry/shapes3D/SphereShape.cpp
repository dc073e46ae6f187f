#include <meniscus/geometry/shapes3D/MakeShape3D.hpp>

namespace meniscus
{
namespace
{

constexpr Key centreKey{"centre", "the sphere's centre", "m"};
constexpr Key radiusKey{"radius", "the sphere's radius", "m"};

class SphereShape final : public Shape3D
{
public:
    explicit SphereShape(const Dictionary& dictionary)
        : centre_(dictionary[centreKey].vector<3>()), radius_(dictionary[radiusKey].positive())
    {
    }

    double distance(const Vector<3>& x) const override { return norm(x - centre_) - radius_; }

private:
    Vector<3> centre_;
    double radius_;
};

const Registration<Shape3D> registration{
    "sphere", "A ball.", {centreKey, radiusKey}, makeShape3D<SphereShape>};

} // namespace
} // namespace meniscus
