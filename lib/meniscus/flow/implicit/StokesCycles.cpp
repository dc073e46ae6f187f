#include <meniscus/flow/implicit/ExactSpace.hpp>
#include <meniscus/flow/implicit/StokesCycles.hpp>

#include <numeric>

namespace meniscus
{
namespace
{

/// These are in units of a link through the more viscous phase. A row is stiff if five points miss
/// more of it than the first, or its diagonal is above the second.
constexpr double mostMissed = 0.1;
constexpr double mostDiagonal = 100;
/// A stiff row is held back by this much at most, which is as good as a wall.
constexpr double mostDrag = 2;
/// Measured on packs of grains, this share of the permeability saves a tenth of the iterations.
constexpr double permeabilityShare = 0.5;

} // namespace

StokesCycles::StokesCycles(const Mesh<2>& mesh, const Unknowns& unknowns)
    : mesh_(mesh), unknowns_(unknowns), velocity_{Multigrid<2>(mesh), Multigrid<2>(mesh)},
      pressure_(mesh)
{
    for (long k = 0; k < unknowns.count(); ++k)
        (unknowns.places()[k].d < 0 ? cells_ : faces_).push_back(k);
    faceDiagonals_.resize(faces_.size());
    cellDiagonals_.resize(cells_.size());
}

Fields StokesCycles::split(const SparseRows& rows)
{
    std::vector<Index> stiffCells;
    for (const int d : {0, 1})
        setUpVelocity(d, rows, stiffCells);
    setUpPressure();

    Fields fields;
    fields.velocity = {faces_, std::bind_front(&StokesCycles::invertVelocity, this)};
    fields.pressure = {cells_, std::bind_front(&StokesCycles::invertPressure, this)};
    for (Fields::Field* field : {&fields.velocity, &fields.pressure})
        for (long& unknown : field->unknowns)
            unknown += unknowns_.first();
    fields.gradient = gradientIn(rows);
    findExactSpace(mesh_, unknowns_, stiffCells, fields);
    return fields;
}

bool StokesCycles::isOnUpperSide(long k) const
{
    const auto [face, d] = unknowns_.places()[k];
    return unknowns_.sideAt(d, face) == sideOf(d, true);
}

/// A face on an upper side has no cell above it, so it moves with the face before it.
Index StokesCycles::cellOf(long k) const
{
    const auto [face, d] = unknowns_.places()[k];
    return isOnUpperSide(k) ? face - mesh_.stride(d) : face;
}

std::array<long, 2> StokesCycles::pressuresBeside(long k) const
{
    const auto [face, d] = unknowns_.places()[k];
    if (d < 0)
        return {Unknowns::none, Unknowns::none};
    return {unknowns_.ofCell(face - mesh_.stride(d)), unknowns_.ofCell(face)};
}

SparseRows StokesCycles::gradientIn(const SparseRows& rows) const
{
    SparseRows gradient;
    for (long k = 0; k < unknowns_.count(); ++k)
    {
        const auto [below, above] = pressuresBeside(k);
        for (long entry = rows.starts[k]; entry < rows.starts[k + 1]; ++entry)
            if (const long column = rows.columns[entry]; column == below || column == above)
            {
                gradient.columns.push_back(column);
                gradient.values.push_back(rows.values[entry]);
            }
        gradient.starts.push_back(std::ssize(gradient.columns));
    }
    return gradient;
}

StokesCycles::Stencil StokesCycles::stencilOf(const SparseRows& rows, long k) const
{
    const auto [face, d] = unknowns_.places()[k];
    const double scale = mesh_.weight(face);
    std::array<long, 4> neighbours{};
    for (int side = 0; side < 4; ++side)
        neighbours[side] =
            unknowns_.ofFace(d, face + outwardSign(side) * mesh_.stride(directionOf(side)));
    const std::array pressures = pressuresBeside(k);

    Stencil stencil;
    double missed = 0;
    for (long entry = rows.starts[k]; entry < rows.starts[k + 1]; ++entry)
    {
        const long column = rows.columns[entry];
        const double value = rows.values[entry];
        const auto side = std::ranges::find(neighbours, column) - neighbours.begin();
        if (column == unknowns_.first() + k)
            stencil.diagonal = value;
        else if (side < 4 && value < 0)
            stencil.links[side] = -value;
        else if (column != pressures[0] && column != pressures[1])
            missed += std::abs(value);
    }
    stencil.isStiff = missed > mostMissed * scale || !(stencil.diagonal > 0) ||
                      stencil.diagonal > mostDiagonal * scale;
    if (stencil.isStiff)
    {
        double linked = 0;
        for (double& link : stencil.links)
            linked += link = std::min(link, scale);
        stencil.diagonal = linked + std::min(std::abs(stencil.diagonal - linked), mostDrag * scale);
    }
    return stencil;
}

void StokesCycles::setUpVelocity(int d, const SparseRows& rows, std::vector<Index>& stiffCells)
{
    StencilMatrix<2> matrix(mesh_, 1);
    double* sink = matrix.sink.stored().data();
    auto& links = matrix.face.stored();
    for (std::size_t f = 0; f < faces_.size(); ++f)
        if (const long k = faces_[f]; unknowns_.places()[k].d == d)
        {
            const Stencil stencil = stencilOf(rows, k);
            const Index cell = cellOf(k);
            faceDiagonals_[f] = stencil.diagonal;
            sink[cell] += std::max(
                stencil.diagonal - std::reduce(stencil.links.begin(), stencil.links.end()), 0.0);
            for (const int along : {0, 1})
                if (along != d || !isOnUpperSide(k))
                    links.data(along)[cell] += stencil.links[sideOf(along, false)];
            if (stencil.isStiff)
                stiffCells.push_back(cell);
        }
    for (const int along : {0, 1})
        mesh_.layout().fillReflected(links.data(along), 1, {});
    // Coarse levels know that a side lies further from their cells, but not that a sink does.
    for (int side = 0; side < 4; ++side)
        for (const auto& [cell, face] : mesh_.boundaryFaces(side))
            links.data(directionOf(side))[face] = std::exchange(sink[cell], 0);
    velocity_[d].setUp(matrix, 0, {}, 1);
}

/// Gives the faces of all own cells their values.
void StokesCycles::spread(const std::vector<double>& values, FaceField<2>& field) const
{
    for (const bool isUpper : {false, true})
    {
        for (std::size_t f = 0; f < faces_.size(); ++f)
            if (const auto [face, d] = unknowns_.places()[faces_[f]];
                isOnUpperSide(faces_[f]) == isUpper)
                field.data(d)[face] = values[f];
        for (int d = 0; d < 2 && !isUpper; ++d)
            mesh_.layout().fillReflected(field.data(d), 1, {});
    }
}

/// A face's permeability is the flux that a uniform gradient of pressure drives through it.
void StokesCycles::setUpPressure()
{
    std::vector<double> areas;
    for (const long k : faces_)
        areas.push_back(mesh_.areaShare(unknowns_.places()[k].d)[unknowns_.places()[k].index]);
    std::vector<double> permeabilities(faces_.size());
    std::vector<double> mobilities(faces_.size());
    invertVelocity(areas.data(), permeabilities.data());
    for (std::size_t f = 0; f < faces_.size(); ++f)
    {
        mobilities[f] = square(areas[f]) / faceDiagonals_[f];
        permeabilities[f] =
            std::max(areas[f] * permeabilities[f], mobilities[f]) * permeabilityShare;
    }

    StencilMatrix<2> darcy(mesh_, 1);
    spread(permeabilities, darcy.face.stored());
    FaceField<2> mobility(mesh_);
    spread(mobilities, mobility);
    double* sink = darcy.sink.stored().data();
    auto diagonal = cellDiagonals_.begin();
    mesh_.forEachCell(
        [&](Index cell)
        {
            const double sum = sumDirections<2>(
                [&](int d)
                { return mobility.at(d, cell) + mobility.at(d, cell + mesh_.stride(d)); });
            if (unknowns_.ofCell(cell) == Unknowns::none)
                sink[cell] = sum;
            else
                *diagonal++ = sum;
        });
    pressure_.setUp(darcy, 0, {}, 1);
}

void StokesCycles::invertVelocity(const double* residual, double* correction)
{
    const std::array sources{velocity_[0].rightSide().data(), velocity_[1].rightSide().data()};
    for (Multigrid<2>& component : velocity_)
        std::ranges::fill(component.rightSide(), 0);
    for (std::size_t f = 0; f < faces_.size(); ++f)
        sources[unknowns_.places()[faces_[f]].d][cellOf(faces_[f])] += float(residual[f]);
    for (Multigrid<2>& component : velocity_)
        component.cycle();
    for (std::size_t f = 0; f < faces_.size(); ++f)
    {
        const long k = faces_[f];
        correction[f] = velocity_[unknowns_.places()[k].d].solution()[cellOf(k)];
        if (isOnUpperSide(k))
            correction[f] += residual[f] / faceDiagonals_[f];
    }
}

void StokesCycles::invertPressure(const double* residual, double* correction)
{
    std::ranges::fill(pressure_.rightSide(), 0);
    for (std::size_t c = 0; c < cells_.size(); ++c)
        pressure_.rightSide()[unknowns_.places()[cells_[c]].index] = float(residual[c]);
    pressure_.cycle();
    for (std::size_t c = 0; c < cells_.size(); ++c)
        correction[c] = -residual[c] / cellDiagonals_[c] -
                        pressure_.solution()[unknowns_.places()[cells_[c]].index];
}

} // namespace meniscus
