#include <meniscus/geometry/shapes3D/Bounds.hpp>
#include <meniscus/geometry/shapes3D/MakeShape3D.hpp>

namespace meniscus
{
namespace
{

constexpr Key minKey{"min", "the corner with the least x, y and z", "m"};
constexpr Key maxKey{"max", "the opposite corner", "m"};

class BoxShape final : public Shape3D
{
public:
    explicit BoxShape(const Dictionary& dictionary)
        : box_{dictionary[minKey].vector<3>(), dictionary[maxKey].vector<3>()}
    {
        if (!box_.hasVolume())
            dictionary[maxKey].fail("must exceed 'min' in x, y and z");
    }

    double distance(const Vector<3>& x) const override { return box_.distance(x); }

private:
    Bounds box_;
};

const Registration<Shape3D> registration{
    "box", "A box along the axes.", {minKey, maxKey}, makeShape3D<BoxShape>};

} // namespace
} // namespace meniscus
