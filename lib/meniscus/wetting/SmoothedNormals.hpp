#pragma once

#include <meniscus/fv/fvc.hpp>
#include <meniscus/interface/VolumeFraction.hpp>

namespace meniscus
{

/// The unit gradient of a smoothed volume fraction, whose divergence is Brackbill's curvature.
template <int dim>
class SmoothedNormals
{
public:
    explicit SmoothedNormals(const Mesh<dim>& mesh)
        : mesh_(mesh), smooth_(mesh, {}, nullptr, std::min(3, Grid<dim>::halo))
    {
    }

    /// Collective.
    void update(const BasicVolumeFraction<dim>& alpha)
    {
        constexpr int smoothingPasses = 2;
        smooth_ = alpha.field;
        for (int pass = 0; pass < smoothingPasses; ++pass)
            smooth_ += fvc::laplacian(square(mesh_.finest().spacing) / 8, smooth_) *
                       fvc::fluidShare(mesh_);
    }

    /// Through a cell's open faces. The mirrored halo gives the sides of the domain nothing.
    double outflowOf(Index cell) const
    {
        double outflow = 0;
        for (int d = 0; d < dim; ++d)
            for (const int upper : {0, 1})
                if (const Index face = cell + upper * mesh_.stride(d); mesh_.open(d)[face] > 0)
                    outflow += (2 * upper - 1) * mesh_.open(d)[face] * normalThrough(face, d);
        return outflow;
    }

    /// The normal's part along a wall's own: by the contact angle, if there is one.
    double inwardAt(Index cell, const Vector<dim>& wallNormal, bool isSide,
                    const std::optional<double>& angle) const
    {
        const Vector<dim> descent = descentIn(cell);
        return angle                          ? std::cos(*angle)
               : isSide || norm(descent) == 0 ? 0
                                              : dot(normalised(descent), wallNormal);
    }

    /// Each neighbour lends some of its volume, which damps ripples and steadies small cells.
    template <class Outflow>
    double curvatureIn(Index cell, const Outflow& outflowOfNormal) const
    {
        const Layout<dim>& layout = mesh_.layout();
        double outflow = outflowOfNormal(cell);
        double volume = mesh_.fraction()[cell];
        for (int side = 0; side < Cube<dim>::sides; ++side)
        {
            const Index other = cell + outwardSign(side) * mesh_.stride(directionOf(side));
            const double weight = mesh_.open(directionOf(side))[std::max(cell, other)] / 4;
            const Index lender = layout.isInDomain(layout.coordinates(other)) ? other : cell;
            outflow += weight > 0 ? weight * outflowOfNormal(lender) : 0;
            volume += weight * mesh_.fraction()[lender];
        }
        return outflow / volume;
    }

private:
    /// Minus the gradient, from the open faces alone.
    Vector<dim> descentIn(Index cell) const
    {
        const double* x = smooth_.data();
        Vector<dim> descent;
        for (int d = 0; d < dim; ++d)
        {
            const Index s = mesh_.stride(d);
            const double lower = mesh_.open(d)[cell];
            const double upper = mesh_.open(d)[cell + s];
            if (lower + upper > 0)
                descent[d] = (lower * (x[cell - s] - x[cell]) + upper * (x[cell] - x[cell + s])) /
                             (lower + upper);
        }
        return descent;
    }

    double normalThrough(Index face, int d) const
    {
        // In alpha a cell. Not zero, so that a cell amid one phase has a normal of zero.
        constexpr double leastDescent = 1e-30;
        const Index below = face - mesh_.stride(d);
        Vector<dim> descent = 0.5 * (descentIn(face) + descentIn(below));
        descent[d] = smooth_.data()[below] - smooth_.data()[face];
        return descent[d] / (norm(descent) + leastDescent);
    }

    const Mesh<dim>& mesh_;
    ScalarField<dim> smooth_;
};

} // namespace meniscus
