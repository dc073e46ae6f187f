#pragma once

#include <vector>

namespace meniscus
{

/// Keeps evenly spaced samples of a series of unknown length: from `most / 2` to `most` of them.
template <class Sample>
class Thinned
{
public:
    explicit Thinned(std::size_t most) : most_(most) {}

    /// Calls `take` if this step's sample is wanted.
    template <class Take>
    void offer(long step, bool isLast, const Take& take)
    {
        if (step % stride_ != 0 && !isLast)
            return;
        samples_.push_back(take());
        if (samples_.size() < most_ || isLast)
            return;
        for (std::size_t i = 2; i < samples_.size(); i += 2)
            samples_[i / 2] = std::move(samples_[i]);
        samples_.resize((samples_.size() + 1) / 2);
        stride_ *= 2;
    }

    const std::vector<Sample>& samples() const { return samples_; }

private:
    std::size_t most_;
    long stride_ = 1;
    std::vector<Sample> samples_;
};

} // namespace meniscus
