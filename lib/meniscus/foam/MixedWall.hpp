#pragma once

#include <meniscus/foam/Conditions.hpp>

namespace meniscus::foam
{

/// Whether two patches can be parts of one wall: they differ in a constant angle at most.
bool canShareWall(const Condition& some, const Condition& other);

/// Refuses the faces of one solid if their patches cannot share a wall.
template <class Face>
void refuseUnlessOneWall(const std::vector<Face>& faces, const std::vector<Patch>& patches,
                         const std::vector<Condition>& conditions);

/// One wall for faces whose patches can share it. Where their angles differ, its own is an
/// expression that tells them apart, to a fraction of `spacing`.
template <class Face>
Condition wallOf(const std::vector<Face>& faces, const std::vector<Condition>& conditions,
                 double spacing);

} // namespace meniscus::foam
