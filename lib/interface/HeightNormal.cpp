#include <meniscus/core/Registry.hpp>
#include <meniscus/interface/NormalScheme.hpp>

namespace meniscus
{
namespace
{

Point heightNormal(const VolumeFraction& alpha, const Heights& heights, Index cell)
{
    const Point estimate = blockNormal(alpha, cell);
    const auto fit = heights.fit(cell, estimate);
    return fit ? fit->normal : estimate;
}

const Registration<NormalScheme> registration{
    "heights", "The slope of the height function: second order. MYC where there are no heights.", {}, heightNormal};

} // namespace
} // namespace meniscus
