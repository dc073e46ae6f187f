#include <meniscus/core/Registry.hpp>
#include <meniscus/geometry/Shape.hpp>

namespace meniscus
{
namespace
{

constexpr Key shapeKey{"shape", "the kind of shape"};
constexpr Key invertKey{"invert", "take everything outside the shape", "", "no"};

class Complement final : public Shape
{
public:
    explicit Complement(std::unique_ptr<Shape> shape) : shape_(std::move(shape)) {}

    double distance(const Point& x) const override { return -shape_->distance(x); }
    bool contains(const Point& x) const override { return !shape_->contains(x); }
    Point normal(const Point& x) const override { return -shape_->normal(x); }
    double curvature(const Point& x) const override { return -shape_->curvature(x); }
    void addLandmarks(std::vector<Point>& points) const override { shape_->addLandmarks(points); }
    bool mayEnter(const Rectangle& box) const override { return shape_->mayEnter(box); }

    void addCrossings(const Segment& path, std::vector<double>& shares) const override
    {
        shape_->addCrossings(path, shares);
    }

private:
    std::unique_ptr<Shape> shape_;
};

} // namespace

std::shared_ptr<const Shape> Shape::read(const Dictionary& dictionary, double resolution)
{
    std::unique_ptr<Shape> shape = select<Shape>(dictionary[shapeKey])(dictionary, resolution);
    if (dictionary[invertKey].flag())
        return std::make_shared<Complement>(std::move(shape));
    return shape;
}

} // namespace meniscus
