#pragma once

#include <meniscus/core/Communicator.hpp>

#include <string>
#include <vector>

namespace meniscus
{

struct CheckOutcome
{
    std::string what;
    /// Not a number if a run failed.
    double figure = 0;
    double mark = 0;
    std::string failure{};

    bool passed() const { return figure <= mark; }
};

/// Runs the checks that every wetting model must pass, on the walls that it claims. They take some
/// seconds, and need a Runtime. Throws InputError if no model has that name. Collective.
std::vector<CheckOutcome> checkWettingModel(const std::string& name, const Communicator& ranks);

} // namespace meniscus
