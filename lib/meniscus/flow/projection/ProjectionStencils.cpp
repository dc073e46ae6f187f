#include <meniscus/flow/projection/ProjectionStencils.hpp>
#include <meniscus/patch/Selection.hpp>

namespace meniscus
{
namespace
{

/// Calls `visit(place, its coordinate along d, the cells of its level along d)`.
template <int dim, class Visit>
void forEachPlace(const Mesh<dim>& mesh, const Spans& spans, int d, const Visit& visit)
{
    for (const Span& span : spans)
    {
        const int first = mesh.layout().coordinates(span.first)[d];
        const int count = mesh.gridAt(span.first).cells[d];
        for (int i = 0; i < span.count; ++i)
            visit(span.first + i, first + (d == 0 ? i : 0), count);
    }
}

} // namespace

template <int dim>
ProjectionStencils<dim>::ProjectionStencils(const BasicDomain<dim>& domain)
    : MeshFollower(domain.mesh()), domain_(domain)
{
    sortPlaces();
}

template <int dim>
void ProjectionStencils<dim>::sortPlaces()
{
    const Mesh<dim>& mesh = domain_.mesh();
    innerFaces = outerFaces = plainCells = {};
    rimCells = {};
    for (int d = 0; d < dim; ++d)
    {
        const Index s = mesh.stride(d);
        const auto isWhole = [&](Index cell, int at, int count)
        {
            const BasicBoundary<dim>& side = domain_.side(sideOf(d, at >= 0));
            return mesh.fraction()[cell] == 1 &&
                   ((at >= 0 && at < count) || side.isMirror || side.isPeriodic);
        };
        forEachPlace(mesh, mesh.faces(d), d,
                     [&](Index f, int at, int count)
                     {
                         const bool isInner =
                             isWhole(f - 2 * s, at - 2, count) && isWhole(f - s, at - 1, count) &&
                             isWhole(f, at, count) && isWhole(f + s, at + 1, count) &&
                             mesh.open(d)[f - s] * mesh.open(d)[f] * mesh.open(d)[f + s] == 1;
                         append(isInner ? innerFaces[d] : outerFaces[d], f);
                     });

        const auto freeShare = [&](Index face, int at, int count)
        {
            const BasicBoundary<dim>& side = domain_.side(sideOf(d, at > 0));
            const bool isGiven =
                (at == 0 || at == count) && !side.pressure && !side.isMirror && !side.isPeriodic;
            return isGiven ? 0 : mesh.open(d)[face];
        };
        forEachPlace(mesh, mesh.cells(), d,
                     [&](Index c, int at, int count)
                     {
                         const double lower = freeShare(c, at, count);
                         const double upper = freeShare(c + s, at + 1, count);
                         const double total = lower + upper > 0 ? lower + upper : 1;
                         const auto* cut = mesh.hasSolids() ? mesh.walls().at(c) : nullptr;
                         if (total == 2 && (cut == nullptr || !cut->touchesSolid))
                             append(plainCells[d], c);
                         else
                             rimCells[d].push_back({c, lower / total, upper / total});
                     });
    }
}

/// A cell gets the plain mean of its faces' accelerations. With faces that get the mean of their
/// cells' velocities by mass, the pressure does no work, and a gas that rushes past drags no
/// liquid.
template <int dim>
void ProjectionStencils<dim>::weighByMass(const VectorField<dim>& U, const CellValues<dim>& density,
                                          FaceField<dim>& flux) const
{
    const Mesh<dim>& mesh = U.mesh();
    Spans selected;
    for (int d = 0; d < dim; ++d)
    {
        const Index s = mesh.stride(d);
        const double* u = U.data(d);
        const double* rho = density.data();
        const auto area = fvc::area(mesh).bind(d);
        double* to = flux.data(d);
        const auto contrast = [=](Index f)
        { return (rho[f] - rho[f - s]) / (rho[f] + rho[f - s]); };
        const auto step = [=](Index f) { return std::abs(rho[f] - rho[f - s]); };
        selectWhere(
            innerFaces[d], [=](Index f) { return step(f - s) + step(f) + step(f + s); }, selected);
        // The fourth-order part would reach across the jump, so it fades there.
        forEach(selected,
                [=](Index f)
                {
                    const double jump =
                        std::max(std::max(std::abs(contrast(f - s)), std::abs(contrast(f))),
                                 std::abs(contrast(f + s)));
                    to[f] += area(f) * (contrast(f) * (u[f] - u[f - s]) / 2 -
                                        jump * (u[f - s] + u[f] - u[f - 2 * s] - u[f + s]) / 12);
                });
        visitEach(outerFaces[d],
                  [=](Index f)
                  {
                      if (rho[f] != rho[f - s] && area(f) > 0)
                          to[f] += area(f) * contrast(f) * (u[f] - u[f - s]) / 2;
                  });
    }
}

template struct ProjectionStencils<2>;
template struct ProjectionStencils<3>;

} // namespace meniscus
