#include <meniscus/flow/fluids/JumpForce.hpp>

namespace meniscus
{

template <int dim>
void turnJumpsIntoForce(const BasicVolumeFraction<dim>& alpha, const BasicBand<dim>& band,
                        const BasicBandValues<dim>& jumps, FaceField<dim>& force,
                        std::array<std::vector<Index>, std::size_t{dim}>& forcedFaces)
{
    const Mesh<dim>& mesh = alpha.mesh();
    const double spacing = mesh.finest().spacing;
    for (int d = 0; d < dim; ++d)
    {
        double* onFace = force.data(d);
        const Index s = mesh.stride(d);
        for (const Index face : forcedFaces[d])
            onFace[face] = 0;
        forcedFaces[d].clear();
        for (const BasicInterfaceCell<dim>& item : band)
            for (const Index face : {item.cell, item.cell + s})
            {
                if (mesh.open(d)[face] == 0 || !(band.isOwn(face) || band.isOwn(face - s)))
                    continue;
                double sum = 0;
                double weights = 0;
                for (const Index cell : {face - s, face})
                    if (jumps.has(cell))
                    {
                        sum += alpha.weightInForce(cell) * jumps[cell];
                        weights += alpha.weightInForce(cell);
                    }
                onFace[face] = sum / weights * (alpha[face] - alpha[face - s]) / spacing;
                forcedFaces[d].push_back(face);
            }
    }
}

template void turnJumpsIntoForce(const VolumeFraction&, const Band&, const BandValues&,
                                 FaceField<2>&, std::array<std::vector<Index>, 2>&);
template void turnJumpsIntoForce(const BasicVolumeFraction<3>&, const BasicBand<3>&,
                                 const BasicBandValues<3>&, FaceField<3>&,
                                 std::array<std::vector<Index>, 3>&);

} // namespace meniscus
