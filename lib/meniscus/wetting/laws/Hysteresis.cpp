#include <meniscus/core/Registry.hpp>
#include <meniscus/wetting/AngleLaw.hpp>

#include <fmt/core.h>

namespace meniscus
{
namespace
{

constexpr Key advancingKey{"advancing",
                           "where the first phase advances: a number, an expression or another law",
                           "degrees"};
constexpr Key recedingKey{"receding", "where it recedes, likewise", "degrees"};

/// In radians. Two formulas for one angle may differ by rounding.
constexpr double sameAngle = 1e-9;

class Hysteresis final : public AngleLaw
{
public:
    Hysteresis(const Dictionary& dictionary, double spacing, const Log& log)
        : advancing_(read(dictionary, advancingKey, spacing, log)),
          receding_(read(dictionary, recedingKey, spacing, log)),
          where_(dictionary.isSection(recedingKey.name) ? dictionary.where()
                                                        : dictionary[recedingKey].where())
    {
    }

    Limits limits(const LineMotion& motion) const override
    {
        const Limits limits{receding_->limits(moving(motion, -1)).receding,
                            advancing_->limits(moving(motion, 1)).advancing};
        if (limits.receding > limits.advancing + sameAngle && motion.capillaryNumber == 0 &&
            motion.meanCapillaryNumber == 0)
            throw InputError(where_,
                             fmt::format("the 'receding' angle, {:g}, is above the 'advancing' "
                                         "one, {:g}, at ({:g} {:g})",
                                         limits.receding / degree, limits.advancing / degree,
                                         motion.position[0], motion.position[1]));
        return {std::min(limits.receding, limits.advancing), limits.advancing};
    }

private:
    /// Each law sees only motion in its own direction.
    static LineMotion moving(LineMotion motion, double way)
    {
        for (double* number : {&motion.capillaryNumber, &motion.meanCapillaryNumber, &motion.speed,
                               &motion.meanSpeed})
            *number = way * std::max(0.0, way * *number);
        return motion;
    }

    std::unique_ptr<AngleLaw> advancing_;
    std::unique_ptr<AngleLaw> receding_;
    Location where_;
};

const Registration<AngleLaw> registration{
    "hysteresis",
    "The line stays where it is while the angle lies between two limits.",
    {advancingKey, recedingKey},
    [](const Dictionary& dictionary, double spacing, const Log& log) -> std::unique_ptr<AngleLaw>
    { return std::make_unique<Hysteresis>(dictionary, spacing, log); }};

} // namespace
} // namespace meniscus
