#pragma once

#include <meniscus/core/Dictionary.hpp>
#include <meniscus/core/Log.hpp>
#include <meniscus/geometry/plane/Plane.hpp>

#include <memory>

namespace meniscus
{

/// Where a contact line is, and how it moves.
struct LineMotion
{
    Point position{};
    double time = 0;
    /// Of its speed relative to the wall and the larger viscosity; positive if the first phase
    /// advances.
    double capillaryNumber = 0;
    /// The same, as a running mean. A term that pulls the line on as it speeds up must use this:
    /// the angle moves the contact point a little, and would feed on that.
    double meanCapillaryNumber = 0;
    bool isFirstMoreViscous = true;
    /// The speeds that the two capillary numbers are made of.
    double speed = 0;
    double meanSpeed = 0;
    /// In 3-D, the position's third coordinate.
    double z = 0;
};

/// Says what the contact angle is. It knows nothing of how a wetting model imposes that.
class AngleLaw
{
public:
    static constexpr std::string_view family = "contactAngle";
    /// `spacing` is the size of a cell.
    using Factory = std::unique_ptr<AngleLaw> (*)(const Dictionary&, double spacing, const Log&);

    /// Reads a number, an expression, or a dictionary with a `type`.
    static std::unique_ptr<AngleLaw> read(const Dictionary& dictionary, const Key& key,
                                          double spacing, const Log& log);

    /// No angle that varies goes beyond these.
    static constexpr double smallest = 1 * degree;
    static constexpr double largest = 179 * degree;

    /// In radians, through the first phase. Between the two, the line stays where it is.
    struct Limits
    {
        double receding;
        double advancing;
    };

    virtual ~AngleLaw() = default;
    virtual Limits limits(const LineMotion& motion) const = 0;
    virtual bool isConstant() const { return false; }
};

/// A law of the line's speed. It is stated for the more viscous phase.
class DynamicLaw : public AngleLaw
{
public:
    static constexpr Key restingAngleKey{"theta0", "the angle at rest, through the first phase",
                                         "degrees"};

    DynamicLaw(const Dictionary& dictionary, const Log& log);
    Limits limits(const LineMotion& motion) const final;

private:
    /// Angles and capillary numbers are all the more viscous phase's.
    virtual double angleAt(double restingAngle, double capillaryNumber, double mean) const = 0;

    double restingAngle_;
};

/// A number of degrees, in radians. Throws InputError if it is no contact angle.
double readAngle(const Value& value, const Log& log);

} // namespace meniscus
