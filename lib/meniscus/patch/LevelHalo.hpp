#pragma once

#include <meniscus/patch/Copies.hpp>
#include <meniscus/patch/Family.hpp>

namespace meniscus
{

/// Fills the cells round a rank's own, on each level, as far as they lie in the domain. One that a
/// leaf has is copied, one under finer leaves gets their mean, and one in a coarser leaf is
/// interpolated. So a stencil need not know of levels.
template <int dim>
class LevelHalo
{
public:
    LevelHalo() = default;
    /// For those of `ghosts`. Unless it `crossesLevels`, it only copies. Collective.
    LevelHalo(const Layout<dim>& layout, const Tiling<dim>& tiling, const Spans& ghosts,
              bool crossesLevels);

    /// Unless `isSmooth`, a child gets its parent's value. Collective.
    template <class T>
    void fill(T* values, bool isSmooth = true) const;

private:
    struct Covered
    {
        Index cell;
        Index firstChild;

        bool operator==(const Covered&) const = default;
    };

    std::array<Index, dim> strides_{};
    /// Those whose children this rank has, and that any rank needs.
    std::vector<Covered> covered_;
    Copies copies_;
    std::vector<Family<dim>> families_;
};

} // namespace meniscus
