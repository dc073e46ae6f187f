#pragma once

#include <meniscus/core/Clock.hpp>
#include <meniscus/geometry/space/Tensor.hpp>
#include <meniscus/patch/Grid.hpp>
#include <meniscus/wetting/AngleLaw.hpp>

namespace meniscus
{

/// One wall's angle law, as a line in 3-D follows it.
///
/// The line is tied to the wall by a stiff spring: as the interface beside it moves, its angle
/// grows. Whatever of that the law does not allow is slip. So a pinned line and a fast one are one
/// rule, and a law that is steep in the speed cannot make the line ring.
class WallLaw3D
{
public:
    WallLaw3D(std::unique_ptr<AngleLaw> law, const Grid<3>& grid, int wall);

    const std::optional<double>& constant() const { return constant_; }

    /// What turns a speed into a capillary number.
    struct Fluids
    {
        double slowness = 0;
        bool isFirstMoreViscous = true;
    };

    struct Motion
    {
        Point3D position;
        /// Before the step.
        double angle;
        /// Of the interface beside the line, along its normal and relative to the wall, in cells.
        double travel;
        double meanSpeed;
    };
    /// The angle and the running mean of the speed, after a step.
    std::pair<double, double> follow(const Motion& motion, const Clock& clock,
                                     const Fluids& fluids) const;

    AngleLaw::Limits atRest(const Point3D& x, double time) const
    {
        return limitsAt(x, {.time = time});
    }

private:
    AngleLaw::Limits limitsAt(const Point3D& x, LineMotion motion) const;

    std::unique_ptr<AngleLaw> law_;
    Grid<3> grid_;
    int wall_;
    std::optional<double> constant_;
};

} // namespace meniscus
