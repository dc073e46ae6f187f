#include <meniscus/flow/fluids/FaceViscosity.hpp>

namespace meniscus
{
namespace
{

/// Below this part of the normal along a face's own, the face turns to the arithmetic mean.
constexpr double leastCrossing = 0.3;

/// A resolved interface asks for at most this factor beyond the phases' own viscosities.
constexpr double widestRange = 2;

} // namespace

template <int dim>
void putPhasesInSeries(const BasicVolumeFraction<dim>& alpha, const BasicBand<dim>& band,
                       const std::array<double, 2>& viscosities, FaceField<dim>& mu)
{
    // Not zero, so that a mean over cells that hold nothing is defined.
    constexpr double leastWeight = 1e-30;
    const Mesh<dim>& mesh = alpha.mesh();
    const auto [least, most] = std::ranges::minmax(viscosities);
    if (least == 0)
        return;
    const auto meanIn = [&](Index cell)
    { return std::lerp(viscosities[1], viscosities[0], alpha[cell]); };

    const auto onFace = [&, least = least, most = most](Index face, int d)
    {
        const Index below = face - mesh.stride(d);
        // The interface's distance from the face, and how that grows from cell to cell.
        double distance = 0;
        double rise = 0;
        double weights = 0;
        for (const auto& [cell, toFace] : {std::pair(below, 0.5), {face, -0.5}})
            if (const BasicInterfaceCell<dim>* item = band.at(cell))
            {
                const double weight =
                    alpha[cell] * (1 - alpha[cell]) * alpha.capacity(cell) + leastWeight;
                distance += weight * item->line.level(toFace * Vector<dim>::axis(d));
                rise += weight * item->line.normal[d];
                weights += weight;
            }
        distance /= weights;
        rise /= weights;
        const double sideBySide = 2 / (meanIn(below) + meanIn(face));
        const double inSeries =
            (distance + rise / 2) / meanIn(face) - (distance - rise / 2) / meanIn(below);
        const double crossing = std::max(square(rise), square(leastCrossing));
        const double resistance =
            (rise * inSeries + (crossing - square(rise)) * sideBySide) / crossing;
        // Only a cell that is half full of the thicker phase passes on its viscosity. The plane of
        // a fleck asks for a stiff face amid gas, which in space makes the viscous matrix
        // indefinite.
        const double thickest =
            dim == 3 ? std::min(most, 2 * std::max(meanIn(below), meanIn(face))) : most;
        return 1 / std::clamp(resistance, 1 / (widestRange * thickest), widestRange / least);
    };
    for (const BasicInterfaceCell<dim>& item : band)
        for (int d = 0; d < dim; ++d)
            for (const Index face : {item.cell, item.cell + mesh.stride(d)})
                if (mesh.open(d)[face] > 0 && (face == item.cell || band.at(face) == nullptr) &&
                    (band.isOwn(face) || band.isOwn(face - mesh.stride(d))))
                    mu.data(d)[face] = onFace(face, d);
}

template void putPhasesInSeries(const VolumeFraction&, const Band&, const std::array<double, 2>&,
                                FaceField<2>&);
template void putPhasesInSeries(const BasicVolumeFraction<3>&, const BasicBand<3>&,
                                const std::array<double, 2>&, FaceField<3>&);

} // namespace meniscus
