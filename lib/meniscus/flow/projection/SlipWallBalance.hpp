#pragma once

#include <meniscus/field/Archive.hpp>
#include <meniscus/flow/Fluid.hpp>

namespace meniscus
{

/// Keeps momentum along solids that the fluid slips on.
///
/// A cell gets the mean acceleration of its faces. In a cut cell, that times its mass is not its
/// half of the faces' forces. Beside a contact line those are large, and nothing would ever brake
/// what the difference gives a drop. So the part along the wall goes to the cells round it, by
/// their mass, in the next momentum equation. At rest there is none.
template <int dim>
class SlipWallBalance : public MeshFollower
{
public:
    SlipWallBalance(const BasicDomain<dim>& domain, const BasicFluid<dim>& fluid);

    /// What was missed comes back by `keep`.
    void followMesh() override;

    /// `onFaces` are the accelerations that the cells' own were taken from.
    template <FieldLike OnFaces>
    void measure(const OnFaces& onFaces, const VectorField<dim>& inCells, double deltaT)
    {
        forget();
        if (!isNeeded_)
            return;
        const auto value = bindAll(onFaces);
        for (const Cut& cut : cuts_)
        {
            double missed = 0;
            for (int d = 0; d < dim; ++d)
            {
                const Index c = cut.cell;
                const Index next = c + mesh_.stride(d);
                const double* area = mesh_.areaShare(d);
                missed +=
                    cut.along[d] * ((area[c] * value[d](c) + area[next] * value[d](next)) / 2 -
                                    mesh_.volumeShare()[c] * inCells.at(d, c));
            }
            for (int d = 0; d < dim; ++d)
                missed_[d].emplace_back(cut.cell, fluid_.rho.at(0, cut.cell) * deltaT * missed *
                                                      cut.along[d]);
        }
    }
    void forget() { missed_ = {}; }

    /// Turns the momentum that was missed into accelerations, for the masses and the length of the
    /// step that gives it back. Collective.
    void spread(double deltaT);

    /// Adds what was missed, times `factor`, to own cells.
    void addTo(VectorField<dim>& acceleration, double factor) const;
    void keep(Archive& archive);

private:
    struct Cut
    {
        Index cell;
        /// The wall's tangent, times the root of how freely the fluid slips.
        Vector<dim> along;
    };

    /// Only for the plane, where a wall has one tangent.
    void listCuts(const BasicDomain<dim>& domain) requires(dim == 2);

    const BasicDomain<dim>& domain_;
    const Mesh<dim>& mesh_;
    const BasicFluid<dim>& fluid_;
    bool isNeeded_ = false;
    std::vector<Cut> cuts_;
    /// For each direction: the momentum that cut cells missed, over a cell's volume, and the
    /// acceleration that cells are owed for it.
    std::array<std::vector<std::pair<Index, double>>, dim> missed_;
    std::array<std::vector<std::pair<Index, double>>, dim> owed_;
};

} // namespace meniscus
