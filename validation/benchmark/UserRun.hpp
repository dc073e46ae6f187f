#pragma once

#include "CaseRun.hpp"
#include "Programs.hpp"

namespace meniscus::validation
{

/// A case as a user runs it, output and all, with this build or another. Throws RunError.
struct UserRun
{
    UserRun(const std::string& name, const Overrides& overrides, int ranks = 1,
            const std::string& program = MENISCUS_PROGRAM);

    double nanosecondsPerCellAndStep() const { return 1e9 * loopSeconds / steps / cells; }
    /// For each solve of a field's equation in a step.
    double iterationsFor(const std::string& field) const;

    Execution execution;
    double loopSeconds = 0;
    double steps = 0;
    /// Those within solids too.
    double cells = 0;
};

/// A machine's speed wanders, so two runs take turns, and the pair with the median ratio of their
/// times counts.
template <class First, class Second>
std::pair<UserRun, UserRun> medianPair(int turns, const First& first, const Second& second)
{
    std::vector<std::pair<UserRun, UserRun>> pairs;
    pairs.reserve(turns);
    for (int turn = 0; turn < turns; ++turn)
        pairs.push_back({first(), second()});
    std::ranges::sort(pairs, {},
                      [](const auto& pair)
                      { return pair.first.loopSeconds / pair.second.loopSeconds; });
    return pairs[(turns - 1) / 2];
}

} // namespace meniscus::validation
