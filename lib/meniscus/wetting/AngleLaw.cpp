#include <meniscus/core/Registry.hpp>
#include <meniscus/wetting/AngleLaw.hpp>

#include <fmt/core.h>

namespace meniscus
{
namespace
{

constexpr Key typeKey{"type", "the angle law"};
constexpr Key valueKey{
    "value", "a number, or an expression in x, y, z and t; it may also stand alone", "degrees"};

class GivenAngle final : public AngleLaw
{
public:
    GivenAngle(const Value& value, const Log& log) : degrees_(value.formula())
    {
        if (value.isNumber())
            constant_ = readAngle(value, log);
    }

    Limits limits(const LineMotion& motion) const override
    {
        const Vector<3> x{motion.position[0], motion.position[1], motion.z};
        const double angle = constant_
                                 ? *constant_
                                 : std::clamp(degrees_(x, motion.time) * degree, smallest, largest);
        return {angle, angle};
    }

    bool isConstant() const override { return constant_.has_value(); }

private:
    Formula degrees_;
    std::optional<double> constant_;
};

const Registration<AngleLaw> registration{
    "given",
    "An angle that depends on the place and the time alone.",
    {valueKey},
    [](const Dictionary& dictionary, double, const Log& log) -> std::unique_ptr<AngleLaw>
    { return std::make_unique<GivenAngle>(dictionary[valueKey], log); }};

} // namespace

double readAngle(const Value& value, const Log& /*log*/)
{
    const double degrees = value.number();
    if (degrees <= 0 || degrees >= 180)
        value.fail(fmt::format("must lie between 0 and 180 degrees, but is {:g}", degrees));
    return degrees * degree;
}

std::unique_ptr<AngleLaw> AngleLaw::read(const Dictionary& dictionary, const Key& key,
                                         double spacing, const Log& log)
{
    if (!dictionary.isSection(key.name))
        return std::make_unique<GivenAngle>(dictionary[key], log);
    const Dictionary law = dictionary.section(key.name);
    return select<AngleLaw>(law[typeKey])(law, spacing, log);
}

DynamicLaw::DynamicLaw(const Dictionary& dictionary, const Log& log)
    : restingAngle_(readAngle(dictionary[restingAngleKey], log))
{
}

AngleLaw::Limits DynamicLaw::limits(const LineMotion& motion) const
{
    constexpr double pi = std::numbers::pi;
    const double angle =
        motion.isFirstMoreViscous
            ? angleAt(restingAngle_, motion.capillaryNumber, motion.meanCapillaryNumber)
            : pi -
                  angleAt(pi - restingAngle_, -motion.capillaryNumber, -motion.meanCapillaryNumber);
    return {std::clamp(angle, smallest, largest), std::clamp(angle, smallest, largest)};
}

} // namespace meniscus
