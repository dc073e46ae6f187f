#pragma once

#include <meniscus/linear/Multigrid.hpp>

namespace meniscus
{

/// The few cells that hold most of a residual. A guess from the last steps fails chiefly along the
/// interface, and on a large grid it costs little to mend it there alone.
template <int dim>
class Focus
{
public:
    /// `cells` are those of the solver's arrays, on a mesh of one level.
    Focus(const Mesh<dim>& mesh, const Spans& cells);

    /// Takes the cells of `hot`, and a margin round them.
    void takeAround(const Spans& hot);

    /// The cells that are solved for; and those whose residuals may change by that.
    const Spans& unknowns() const { return unknowns_; }
    const Spans& rows() const { return rows_; }
    /// Whether they are few enough to pay. Collective.
    bool isSmall() const;

private:
    void mark(const Spans& spans, int reach, char level);
    void collect(char level, Spans& spans) const;

    const Mesh<dim>& mesh_;
    const Spans& cells_;
    /// The cells beside other patches, whose unknowns this rank does not know.
    Spans seams_;
    /// For each piece of the arrays: 2 for unknowns, and 1 for other rows.
    std::vector<char> marks_;
    Spans unknowns_;
    Spans rows_;
};

} // namespace meniscus
