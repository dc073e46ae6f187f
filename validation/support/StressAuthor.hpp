#pragma once

#include "Dice.hpp"
#include "StressCase.hpp"

#include <meniscus/core/Vector.hpp>

namespace meniscus::validation
{

/// Draws what stress cases of either dimension share. It thinks in cells, and writes metres.
template <int dim>
class StressAuthor
{
public:
    StressAuthor(const StressAuthor&) = delete;
    virtual ~StressAuthor() = default;

    /// Sets the case's text, and what is known of its physics.
    void write(StressCase& drawn, int steps);

protected:
    /// Angles run from `leastAngle` to its supplement, in degrees.
    StressAuthor(Dice& dice, double leastAngle);

    static std::string textOf(const Vector<dim>& v);
    std::string place(const Vector<dim>& x) const { return textOf(spacing_ * (origin_ + x)); }
    /// Often on a grid line, in the middle of a cell, or a hair off either.
    double snapped(double x);
    Vector<dim> point();
    /// A wall's slip and angle.
    std::string wall();
    /// A bound on the speed that a region starts with.
    double largestRegionSpeed();
    static std::string boundaries(const std::array<std::string, std::size_t{2} * dim>& sides);

    Dice& dice_;
    double leastAngle_;
    double spacing_;
    /// Shapes lie within `cells_`, and the box has `room_` beyond that.
    Vector<dim> cells_;
    Vector<dim> room_;
    Vector<dim> origin_;
    std::string meshKeys_;
    bool hasGravity_ = false;
    bool keepsEnergy_ = true;
    /// What surface tension drives.
    double speed_ = 1;

private:
    virtual Vector<dim> gravityOf(double weight) = 0;
    virtual std::string sides() = 0;
    virtual std::string solid() = 0;
    virtual std::string region() = 0;
    /// The value of `contactAngle` on a wall that has no law.
    virtual std::string staticAngle(double angle);

    std::string fluids();

    double laplaceNumber_ = 0;
    double viscousTime_ = 1;
};

/// A planar or axisymmetric case.
void drawInPlane(StressCase& drawn, Dice& dice, std::uint64_t seed, bool hasLevels);
/// A 3-D case, which has levels and wetting models among its draws.
void drawInSpace(StressCase& drawn, Dice& dice);

} // namespace meniscus::validation
