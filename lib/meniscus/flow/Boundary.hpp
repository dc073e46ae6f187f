#pragma once

#include <meniscus/core/Dictionary.hpp>
#include <meniscus/field/Conditions.hpp>

namespace meniscus
{

/// The names of the phases. The last one fills the domain unless told otherwise.
struct PhaseNames
{
    std::vector<std::string> names;

    /// The place among the names of the one that `phase` gives; by default, `fallback`.
    int read(const Dictionary& dictionary, int fallback) const;
    int last() const { return int(names.size()) - 1; }
};

/// What one side of the domain does to the flow.
template <int dim>
struct BasicBoundary
{
    static constexpr std::string_view family = dim == 2 ? "boundary" : "boundary3D";
    using Factory = BasicBoundary (*)(const Dictionary&, int side, const PhaseNames&);

    bool isPeriodic = false;
    bool isWall = false;
    /// The flow beyond is the mirror image of the flow within.
    bool isMirror = false;
    std::array<SideCondition, dim> velocity{};
    /// Set where the pressure is given; elsewhere the flux is.
    std::optional<Formula> pressure{};
    /// Set where fluid may enter: the phase that does.
    std::optional<int> inflow{};
    /// Of a wall in 2-D, along the axis that it is parallel to.
    Formula wallSpeed{};
};

using Boundary = BasicBoundary<2>;

constexpr Key phaseKey{"phase", "the phase that flows in; by default the last one named"};
constexpr Key slipKey{"slip", "none, free, or a slip length", "m", "none"};
constexpr Key wallVelocityKey{"U", "the wall's velocity along itself: a vector or a speed", "m/s",
                              "0"};

double readSlipLength(const Dictionary& wall);

} // namespace meniscus
