#include <meniscus/flow/implicit/StokesRows.hpp>

namespace meniscus
{

StokesRows::StokesRows(const Domain& domain, const Unknowns& unknowns)
    : domain_(domain), mesh_(domain.mesh()), unknowns_(unknowns)
{
    stencilOf_.resize(unknowns.count());
    for (long k = 0; k < unknowns.count(); ++k)
        if (const auto [face, d] = unknowns.places()[k]; d >= 0)
        {
            // Clear of solids it is that of the face below, even round an axis.
            const FaceStencil stencil(domain, unknowns, face, d);
            const long below = unknowns.ofFace(d, face - mesh_.stride(1)) - unknowns.first();
            const bool isShared =
                below >= 0 && below < k && stencils_[stencilOf_[below]] == stencil;
            stencilOf_[k] = isShared ? stencilOf_[below] : int(stencils_.size());
            if (!isShared)
                stencils_.push_back(stencil);
        }
}

void StokesRows::addTo(Row& row, long k, const Inputs& inputs) const
{
    const auto [index, d] = unknowns_.places()[k];
    if (d < 0)
    {
        // Some solvers need the diagonal to be there.
        row.entries.emplace_back(unknowns_.first() + k, 0);
        return addContinuity(row, index, inputs);
    }
    addMomentum(row, k, inputs);
    addPressure(row, index, d, inputs);
}

void StokesRows::addContinuity(Row& row, Index cell, const Inputs& inputs) const
{
    for (int side = 0; side < Cube<2>::sides; ++side)
    {
        const int d = directionOf(side);
        const Index face = cell + (outwardSign(side) > 0 ? mesh_.stride(d) : 0);
        if (const long unknown = unknowns_.ofFace(d, face); unknown != Unknowns::none)
            row.entries.emplace_back(unknown, -outwardSign(side) * mesh_.areaShare(d)[face]);
        else if (mesh_.open(d)[face] > 0)
            row.rightSide +=
                outwardSign(side) * inputs.givenFlux.at(d, face) / mesh_.finest().faceArea;
    }
}

void StokesRows::addPressure(Row& row, Index face, int d, const Inputs& inputs) const
{
    const double area = mesh_.areaShare(d)[face];
    const Index below = face - mesh_.stride(d);
    const std::optional<int> side = unknowns_.sideAt(d, face);
    for (const auto& [cell, way] : {std::pair(below, -1), {face, 1}})
        if (side == sideOf(d, way > 0))
        {
            const double given = (inputs.fields.p.at(0, face) + inputs.fields.p.at(0, below)) / 2;
            row.rightSide -= way * area * given * mesh_.finest().spacing / inputs.unit;
        }
        else if (const long unknown = unknowns_.ofCell(cell); unknown != Unknowns::none)
            row.entries.emplace_back(unknown, way * area);
}

void StokesRows::addMomentum(Row& row, long k, const Inputs& inputs) const
{
    const auto [face, d] = unknowns_.places()[k];
    const FaceStencil& stencil = stencils_[stencilOf_[k]];
    const ProjectionFields<2>& fields = inputs.fields;
    const double mass = stencil.volume * square(mesh_.finest().spacing) /
                        (fields.fluid.specificVolume.at(d, face) * inputs.unit);
    const double before =
        fields.phi.at(d, face) / (mesh_.areaShare(d)[face] * mesh_.finest().faceArea);
    double acceleration = fields.fluid.drivingGravity[d];
    for (const Index offset : stencil.cells)
        acceleration -= inputs.convection.at(d, face + offset) / double(stencil.cells.size());
    row.rightSide += mass * (before / fields.clock.deltaT + acceleration);
    const double diagonal = mass / fields.clock.deltaT + addStress(row, k, inputs);
    row.entries.emplace_back(unknowns_.first() + k, diagonal);
}

/// Returns the diagonal.
double StokesRows::addStress(Row& row, long k, const Inputs& inputs) const
{
    const auto [face, d] = unknowns_.places()[k];
    const FaceStencil& stencil = stencils_[stencilOf_[k]];
    // All terms lie in the face's cells and at its two ends.
    const StaggeredViscosity& viscosity = inputs.viscosity;
    const double below = viscosity.inCell(face + stencil.cells.front()) / inputs.unit;
    const double above = viscosity.inCell(face + stencil.cells.back()) / inputs.unit;
    const auto inCell = [&](Index cell) { return cell == stencil.cells.front() ? below : above; };
    const auto atVertex = [atFirst = viscosity.atVertex(face) / inputs.unit,
                           atSecond = viscosity.atVertex(face + mesh_.stride(1 - d)) / inputs.unit](
                              Index vertex) { return vertex == 0 ? atFirst : atSecond; };
    const auto couple = [&, face = face](const FaceStencil::Link& link, int along, double value)
    {
        const SolvedField<2, 2>& U = inputs.U;
        const Index other = face + link.face;
        if (const long unknown = unknowns_.ofFace(along, other); unknown != Unknowns::none)
            row.entries.emplace_back(unknown, value);
        else
            row.rightSide -=
                value * (U.at(along, other) + U.at(along, other - mesh_.stride(along))) / 2;
        return value;
    };

    double diagonal = 0;
    for (const FaceStencil::Link& link : stencil.lengthwise)
        diagonal -= couple(link, d, -link.weight * inCell(link.between));
    for (const FaceStencil::Link& link : stencil.sideways)
        diagonal -= couple(link, d, -link.weight * atVertex(link.between));
    for (const FaceStencil::Crossing& link : stencil.crossings)
        if (const double contrast = atVertex(link.vertex) - inCell(link.between); contrast != 0)
            couple(link, 1 - d, link.weight * contrast);
    for (const auto& [side, weight, vertex] : stencil.sides)
    {
        diagonal += weight * atVertex(vertex);
        row.rightSide += weight * atVertex(vertex) * velocityAlong(side, k, inputs.U);
    }

    const double mean = (below + above) / 2;
    if (d == 0 && mesh_.isAxisymmetric())
        diagonal += 2 * mesh_.open(d)[face] * (above - below);
    if (const WallSegment* wall = stencil.wall)
        row.rightSide += mean * stencil.friction *
                         domain_.wallVelocity(wall->wall, mesh_.faceCentroid(face, d), wall->normal,
                                              inputs.fields.clock.time)[d];
    return diagonal + mean * (stencil.friction + stencil.drag);
}

/// A side's own value, from the ghost cells beside a face.
double StokesRows::velocityAlong(int side, long k, const SolvedField<2, 2>& U) const
{
    const auto [face, d] = unknowns_.places()[k];
    const FaceStencil& stencil = stencils_[stencilOf_[k]];
    const double reflection = U.reflection(side, d);
    double sum = 0;
    for (const Index offset : stencil.cells)
        sum += U.at(d, face + offset + outwardSign(side) * mesh_.stride(1 - d)) -
               reflection * U.at(d, face + offset);
    return sum / ((1 - reflection) * double(stencil.cells.size()));
}

} // namespace meniscus
