#pragma once

#include <meniscus/flow/implicit/Unknowns.hpp>
#include <meniscus/linear/FieldSplit.hpp>

namespace meniscus
{

/// Sets the space in which a field split solves exactly. It has all unknowns of a band round
/// `stiffCells`, and one pressure for each body of fluid that the band shuts in: only the stiff
/// interface yields to that, so cycles could not find it. Collective.
void findExactSpace(const Mesh<2>& mesh, const Unknowns& unknowns,
                    const std::vector<Index>& stiffCells, Fields& fields);

} // namespace meniscus
