#pragma once

#include <meniscus/linear/LinearBackend.hpp>

namespace meniscus
{

/// Orders of elimination for symmetric matrices that share most of a pattern. Nested dissection
/// takes several times as long as a factorisation, so it is done once, and then mended.
class KeptOrdering
{
public:
    /// Both calls take all rows of a matrix, and read only those entries right of the diagonal.
    explicit KeptOrdering(const SparseRows& pattern);

    /// The rows, in the order in which to eliminate them.
    std::vector<int> orderFor(const SparseRows& rows) const;

private:
    /// Each row's place in a postorder of the pattern's elimination tree.
    std::vector<int> placeOf_;
    /// By place: the parent, and the first of the descendants. One more place joins all roots.
    std::vector<int> parents_;
    std::vector<int> firstBelow_;
};

} // namespace meniscus
