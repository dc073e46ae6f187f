#pragma once

#include <meniscus/patch/Copies.hpp>
#include <meniscus/patch/Family.hpp>

namespace meniscus
{

/// The faces between one level's leaves and those of the next coarser.
template <int dim>
class LevelEdge
{
public:
    /// `coarseness` is that of the finer side. Collective.
    LevelEdge(const Layout<dim>& layout, const Tiling<dim>& tiling, int coarseness);

    /// Those of own cells on the coarser side.
    const std::vector<EdgeFace>& coarseFaces() const { return coarse_; }

    /// Calls `take(coarse face, sum)` with the sum of `load(fine face)` over the faces that make it
    /// up, whichever rank has them. Collective.
    template <class Load, class Take>
    void sum(const Load& load, const Take& take) const
    {
        for (std::size_t n = 0; n < fine_.size(); ++n)
        {
            const auto [cell, face, d, outward] = fine_[n];
            double sum = 0;
            for (const Index offset : offsets_[d])
                sum += load(EdgeFace{cell + offset, face + offset, d, outward});
            fineSums_[n] = sum;
        }
        copies_.run(fineSums_.data(), coarseSums_.data());
        for (std::size_t n = 0; n < coarse_.size(); ++n)
            take(coarse_[n], coarseSums_[n]);
    }

private:
    std::array<std::array<Index, childCount<dim> / 2>, dim> offsets_{};
    /// The first of each group.
    std::vector<EdgeFace> fine_;
    std::vector<EdgeFace> coarse_;
    Copies copies_;
    mutable std::vector<double> fineSums_;
    mutable std::vector<double> coarseSums_;
};

} // namespace meniscus
