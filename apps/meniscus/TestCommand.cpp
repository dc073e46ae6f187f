#include "Commands.hpp"

#include <meniscus/mesh/Runtime.hpp>
#include <meniscus/study/WettingChecks.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace meniscus
{

ExitStatus testCommand(const std::string& model)
{
    const Runtime runtime;
    const Communicator ranks = Communicator::world();
    const std::vector<CheckOutcome> outcomes = checkWettingModel(model, ranks);
    for (const CheckOutcome& check : outcomes)
        if (ranks.isRoot())
            fmt::print("{:<7} {}: {}\n", check.passed() ? "ok" : "FAILED", check.what,
                       check.failure.empty()
                           ? fmt::format("{:.2g}, and at most {:g}", check.figure, check.mark)
                           : check.failure);
    return std::ranges::all_of(outcomes, &CheckOutcome::passed) ? done : runFailed;
}

} // namespace meniscus
