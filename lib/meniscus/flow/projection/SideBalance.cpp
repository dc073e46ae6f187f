#include <meniscus/flow/projection/SideBalance.hpp>

#include <fmt/core.h>

namespace meniscus
{
namespace
{

/// The outflow is scaled to the inflow if they differ by less: sampling a profile does that much.
constexpr double largestImbalance = 0.05;

/// An imbalance below this share of the largest flux is the rounding of a value meant to be zero.
constexpr double rounding = 1e-12;

} // namespace

template <int dim>
std::string SideBalance<dim>::balance(FaceField<dim>& flux)
{
    const auto forEachOpenFace = [&](const auto& visit)
    {
        for (int side = 0; side < Cube<dim>::sides; ++side)
            if (domain_.side(side).inflow)
                for (const auto& [cell, face] : mesh_.boundaryFaces(side))
                    visit(side,
                          &sideSums_[3 * std::size_t(mesh_.regions().ofSpan[mesh_.spanOf(cell)])],
                          flux.data(directionOf(side))[face]);
    };
    std::ranges::fill(sideSums_, 0);
    forEachOpenFace(
        [&](int side, double* sums, double value)
        {
            sums[outwardSign(side) * value > 0 ? 1 : 0] += std::abs(value);
            sums[2] += domain_.side(side).pressure ? 1 : 0;
        });
    mesh_.ranks().sumEach(sideSums_);

    for (std::size_t r = 0; r < sideSums_.size(); r += 3)
        if (const double in = sideSums_[r], out = sideSums_[r + 1];
            sideSums_[r + 2] == 0 && std::abs(in - out) > largestImbalance * std::max(in, out) &&
            std::abs(in - out) > rounding * largestMagnitude(flux))
            return fmt::format("{:.4g} m^{}/s flows in through the sides and {:.4g} out, with no "
                               "'pressure' side in reach to take up the difference",
                               in, dim + int(mesh_.isAxisymmetric()), out);
    forEachOpenFace(
        [&](int side, const double* sums, double& value)
        {
            if (sums[2] == 0 && outwardSign(side) * value > 0)
                value *= sums[0] / sums[1];
        });
    return {};
}

template class SideBalance<2>;
template class SideBalance<3>;

} // namespace meniscus
