#include <meniscus/geometry/shapes3D/Bounds.hpp>
#include <meniscus/geometry/shapes3D/MakeShape3D.hpp>

namespace meniscus
{
namespace
{

constexpr Key startKey{"point1", "the centre of one end", "m"};
constexpr Key endKey{"point2", "the centre of the other end", "m"};
constexpr Key radiusKey{"radius", "the cylinder's radius", "m"};

class CylinderShape final : public Shape3D
{
public:
    explicit CylinderShape(const Dictionary& dictionary)
        : start_(dictionary[startKey].vector<3>()), axis_(dictionary[endKey].vector<3>() - start_),
          length_(norm(axis_)), radius_(dictionary[radiusKey].positive())
    {
        if (length_ == 0)
            dictionary[endKey].fail("must differ from 'point1'");
        axis_ = axis_ / length_;
    }

    double distance(const Vector<3>& x) const override
    {
        const double along = dot(x - start_, axis_);
        return distanceFromExcesses<2>(
            {norm(x - start_ - along * axis_) - radius_, std::max(-along, along - length_)});
    }

private:
    Vector<3> start_;
    Vector<3> axis_;
    double length_;
    double radius_;
};

const Registration<Shape3D> registration{"cylinder",
                                         "A round cylinder with flat ends.",
                                         {startKey, endKey, radiusKey},
                                         makeShape3D<CylinderShape>};

} // namespace
} // namespace meniscus
