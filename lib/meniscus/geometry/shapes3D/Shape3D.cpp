#include <meniscus/core/Registry.hpp>
#include <meniscus/geometry/shapes/ShapeChoice.hpp>
#include <meniscus/geometry/shapes/ShapeNotes.hpp>
#include <meniscus/geometry/shapes3D/Shape3D.hpp>

namespace meniscus
{
namespace
{

class Complement final : public Shape3D, public ShapeNotes
{
public:
    explicit Complement(std::unique_ptr<Shape3D> shape)
        : ShapeNotes(of(*shape)), shape_(std::move(shape))
    {
    }

    double distance(const Vector<3>& x) const override { return -shape_->distance(x); }

    bool mayEnter(const Vector<3>& centre, double radius) const override
    {
        return shape_->mayEnter(centre, radius);
    }

private:
    std::unique_ptr<Shape3D> shape_;
};

} // namespace

std::shared_ptr<const Shape3D> Shape3D::read(const Dictionary& dictionary, const Canvas3D& canvas)
{
    refuseOtherDimension(dictionary[shapeKey], 3);
    std::unique_ptr<Shape3D> shape = select<Shape3D>(dictionary[shapeKey])(dictionary, canvas);
    if (dictionary[invertKey].flag())
        return std::make_shared<Complement>(std::move(shape));
    return shape;
}

} // namespace meniscus
