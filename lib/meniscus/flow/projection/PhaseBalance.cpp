#include <meniscus/flow/projection/PhaseBalance.hpp>

namespace meniscus
{

template <int dim>
void PhaseBalance<dim>::findBorders(const BasicVolumeFraction<dim>& alpha,
                                    const BasicBand<dim>& band, FaceField<dim>& flux)
{
    const Mesh<dim>& mesh = domain_.mesh();
    const auto phaseIn = [&](Index cell) { return alpha[cell] > 0.5 ? 0 : 1; };
    const auto conductance = [&](int d, Index face)
    { return mesh.areaShare(d)[face] * fluid_.specificVolume.at(d, face); };
    borders_.clear();
    for (const BasicInterfaceCell<dim>& item : band)
        for (int d = 0; d < dim; ++d)
            for (const Index s = mesh.stride(d); const Index face : {item.cell, item.cell + s})
                if (phaseIn(face - s) != phaseIn(face) && mesh.open(d)[face] > 0 &&
                    (face == item.cell || band.at(face) == nullptr) &&
                    (band.isOwn(face) || band.isOwn(face - s)))
                    borders_.push_back({flux.data(d) + face, conductance(d, face),
                                        phaseIn(face - s), phaseIn(face), band.isOwn(face)});

    for (int side = 0; side < Cube<dim>::sides; ++side)
        if (const BasicBoundary<dim>& boundary = domain_.side(side); boundary.inflow)
            for (const auto& [cell, face] : mesh.boundaryFaces(side))
            {
                // A side is half a cell away.
                const int d = directionOf(side);
                const bool isUpper = outwardSign(side) > 0;
                borders_.push_back(
                    {flux.data(d) + face, boundary.pressure ? 2 * conductance(d, face) : 0,
                     isUpper ? phaseIn(cell) : outside, isUpper ? outside : phaseIn(cell), true});
            }
}

template <int dim>
void PhaseBalance<dim>::balance(const BasicVolumeFraction<dim>& alpha, const BasicBand<dim>& band,
                                FaceField<dim>& flux)
{
    findBorders(alpha, band, flux);

    // The outflow of each of the three, and the conductance between the other two.
    std::array<double, 6> sums{};
    for (const Border& border : borders_)
        if (border.counts)
        {
            sums[border.below] += *border.flux;
            sums[border.above] -= *border.flux;
            sums[6 - border.below - border.above] += border.conductance;
        }
    domain_.mesh().ranks().sumEach(sums);
    const auto [first, second, unused, ofSecond, ofFirst, between] = sums;

    const double determinant = between * (ofFirst + ofSecond) + ofFirst * ofSecond;
    const auto suctionIn = [&, between = between](double outflow, double opening,
                                                  double otherOutflow, double otherOpening)
    {
        if (determinant > 0)
            return ((between + otherOpening) * outflow + between * otherOutflow) / determinant;
        // The phases touch only each other, or at most one touches a side.
        return opening + between > 0 ? outflow / (opening + 2 * between) : 0;
    };
    const std::array suctions{suctionIn(first, ofFirst, second, ofSecond),
                              suctionIn(second, ofSecond, first, ofFirst), 0.0};
    for (const Border& border : borders_)
        *border.flux += border.conductance * (suctions[border.above] - suctions[border.below]);
}

template class PhaseBalance<2>;
template class PhaseBalance<3>;

} // namespace meniscus
