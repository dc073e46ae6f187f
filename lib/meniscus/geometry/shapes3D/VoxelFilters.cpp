#include <meniscus/geometry/shapes3D/VoxelFilters.hpp>

#include <algorithm>
#include <numeric>
#include <span>

namespace meniscus
{

namespace
{

/// Filters along an axis, in place. Each value starts at `start`, and `gather(values, own, other,
/// k)` takes in the voxels k steps away, up to `reach`. Whole rows along x go together, as vectors.
template <class Gather>
void filterAlong(VoxelField& field, int d, int reach, Continuation continuation, float start,
                 const Gather& gather)
{
    const long count = field.size[d];
    const long width = d == 0 ? 1 : field.size[0];
    const long stride = field.stride(d);
    std::vector<float> padded((count + 2L * reach) * width);
    std::vector<float> filtered(count * width);
    const auto row = [&](long k) { return padded.data() + (k + reach) * width; };
    for (long sheet = 0; sheet < std::ssize(field.values) / (count * width); ++sheet)
    {
        float* first = field.values.data() + sheet * (d == 2 ? width : count * width);
        for (long k = 0; k < count; ++k)
            for (long i = 0; i < width; ++i)
                row(k)[i] = first[k * stride + i];
        for (const auto& [end, outwards] : {std::pair(0L, -1L), {count - 1, 1L}})
            for (long k = 1; k <= reach; ++k)
            {
                const long mirrored = continuation == Continuation::level
                                          ? end
                                          : end - outwards * std::min(k, count - 1);
                for (long i = 0; i < width; ++i)
                    row(end + outwards * k)[i] = 2 * row(end)[i] - row(mirrored)[i];
            }
        std::ranges::fill(filtered, start);
        for (int k = -reach; k <= reach; ++k)
            gather(std::span(filtered), row(0), row(k), k);
        for (long k = 0; k < count; ++k)
            for (long i = 0; i < width; ++i)
                first[k * stride + i] = filtered[k * width + i];
    }
}

void convolve(VoxelField& field, const std::vector<float>& weights, Continuation continuation)
{
    const int reach = int(weights.size() / 2);
    const float sum = std::reduce(weights.begin(), weights.end());
    const auto add = [&](std::span<float> values, const float* /*own*/, const float* other, int k)
    {
        const float weight = weights[k + reach] / sum;
        for (std::size_t i = 0; i < values.size(); ++i)
            values[i] += weight * other[i];
    };
    for (int d = 0; d < 3; ++d)
        filterAlong(field, d, reach, continuation, 0, add);
}

} // namespace

void blur(VoxelField& field, double width, Continuation continuation)
{
    // Beyond this a weight is about a hundredth of the largest.
    constexpr double reachInWidths = 3;
    const int reach = int(std::ceil(reachInWidths * width));
    std::vector<float> weights;
    for (int k = -reach; k <= reach; ++k)
        weights.push_back(float(std::exp(-square(k / width) / 2)));
    convolve(field, weights, continuation);
}

void sharpenForSpline(VoxelField& field)
{
    // The spline weighs the coefficients round a centre by 1, 6, 1.
    convolve(field, {-1, 10, -1}, Continuation::level);
}

void measureFromStaircase(VoxelField& field, double reach)
{
    // Signed squares, in units of the reach. The least of them can be sought axis by axis.
    for (float& value : field.values)
        value = value < 0 ? -1 : 1;
    for (int d = 0; d < 3; ++d)
    {
        const double side = field.sides[d] / reach;
        const auto lessen =
            [&](std::span<float> values, const float* own, const float* other, int k)
        {
            const auto gap = float(square(std::max(std::abs(k) - 0.5, 0.0) * side));
            for (std::size_t i = 0; i < values.size(); ++i)
            {
                const float sign = std::copysign(1.0F, own[i]);
                values[i] =
                    sign * std::min(std::abs(values[i]), gap + std::max(sign * other[i], 0.0F));
            }
        };
        filterAlong(field, d, int(std::ceil(1 / side)), Continuation::level, 1, lessen);
    }
    for (float& value : field.values)
        value = std::copysign(float(reach) * std::sqrt(std::abs(value)), value);
}

} // namespace meniscus
