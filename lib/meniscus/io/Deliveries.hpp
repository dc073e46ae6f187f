#pragma once

#include <meniscus/core/Communicator.hpp>

namespace meniscus
{

/// Sends each rank its list of `outgoing`, and returns the list that each rank has sent to this
/// one. It is collective. A list holds fewer than 2^31 numbers.
std::vector<std::vector<double>> deliver(const Communicator& ranks,
                                         const std::vector<std::vector<double>>& outgoing);

} // namespace meniscus
