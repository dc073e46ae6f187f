#pragma once

#include <boost/random/mersenne_twister.hpp>

#include <cmath>
#include <vector>

namespace meniscus::validation
{

/// Each draw is a statement of its own, since arguments are evaluated in no fixed order.
class Dice
{
public:
    explicit Dice(std::uint64_t seed) : engine_(seed) {}

    double between(double low, double high)
    {
        return std::lerp(low, high, double(engine_() >> 11U) * 0x1p-53);
    }
    double logBetween(double low, double high)
    {
        return std::exp(between(std::log(low), std::log(high)));
    }
    int below(int count) { return int(between(0, count)); }
    bool chance(double share) { return between(0, 1) < share; }

    template <class T>
    T among(const std::vector<T>& items)
    {
        return items[below(int(items.size()))];
    }

private:
    boost::random::mt19937_64 engine_;
};

} // namespace meniscus::validation
