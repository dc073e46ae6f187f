#pragma once

#include <meniscus/core/Value.hpp>

namespace meniscus
{

/// The strategy's name, if it is among those `offered` in 3-D. Else an InputError lists them.
std::string choiceIn3D(std::string_view family, const Value& choice,
                       const std::vector<std::string>& offered);

} // namespace meniscus
