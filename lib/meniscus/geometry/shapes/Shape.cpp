#include <meniscus/core/Registry.hpp>
#include <meniscus/geometry/shapes/ShapeChoice.hpp>
#include <meniscus/geometry/shapes/ShapeNotes.hpp>

#include <span>

namespace meniscus
{
namespace
{

const SectionKeys solidKeys{"solids.NAME", "", {shapeKey, invertKey}};
const SectionKeys regionKeys{"initial.NAME", "", {shapeKey, invertKey}};

class Complement final : public Shape, public ShapeNotes
{
public:
    explicit Complement(std::unique_ptr<Shape> shape)
        : ShapeNotes(of(*shape)), shape_(std::move(shape))
    {
    }

    double distance(const Point& x) const override { return -shape_->distance(x); }
    bool contains(const Point& x) const override { return !shape_->contains(x); }
    Point normal(const Point& x) const override { return -shape_->normal(x); }
    double curvature(const Point& x) const override { return -shape_->curvature(x); }
    bool mayEnter(const Rectangle& box) const override { return shape_->mayEnter(box); }

    void addCrossings(const Segment& path, std::vector<double>& shares) const override
    {
        shape_->addCrossings(path, shares);
    }

    void addLandmarks(const Rectangle& box, std::vector<Point>& points) const override
    {
        shape_->addLandmarks(box, points);
    }

    void addCorners(const Rectangle& box, std::vector<Corner>& corners) const override
    {
        const std::size_t earlier = corners.size();
        shape_->addCorners(box, corners);
        for (auto& [point, normals, lengths] : std::span(corners).subspan(earlier))
        {
            normals = {-normals[1], -normals[0]};
            std::swap(lengths[0], lengths[1]);
        }
    }

private:
    std::unique_ptr<Shape> shape_;
};

} // namespace

std::shared_ptr<const Shape> Shape::read(const Dictionary& dictionary, const Canvas& canvas)
{
    refuseOtherDimension(dictionary[shapeKey], 2);
    std::unique_ptr<Shape> shape = select<Shape>(dictionary[shapeKey])(dictionary, canvas);
    if (dictionary[invertKey].flag())
        return std::make_shared<Complement>(std::move(shape));
    return shape;
}

} // namespace meniscus
