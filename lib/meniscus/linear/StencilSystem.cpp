#include <meniscus/linear/StencilSystem.hpp>
#include <meniscus/patch/Levels.hpp>

#include <numeric>

namespace meniscus
{
namespace
{

template <int dim>
auto productKernel(const StencilMatrix<dim>& matrix, int component, const double* x)
{
    return [sink = matrix.sinkOf(component).bind(), faces = bindAll(matrix.face.expression()),
            strides = matrix.mesh().layout().strides(), x](Index c)
    {
        return stencilProduct(
            sink(c), [&](int d, Index f) { return faces[d](f); }, strides, x, c);
    };
}

/// Calls `visit(cell, coefficient)` for what the sides of the domain take from a component.
template <int dim, int n, class Visit>
void forEachSideLink(const StencilMatrix<dim>& matrix, const CellField<dim, n>& field,
                     int component, const Visit& visit)
{
    for (int side = 0; side < 2 * dim; ++side)
        if (const double reflection = field.reflection(side, component); reflection < 1)
            for (const auto& at : matrix.mesh().boundaryFaces(side))
                visit(at.cell, (1 - matrix.mesh().layout().reflectionAt(at.cell, reflection)) *
                                   matrix.face.at(directionOf(side), at.face));
}

} // namespace

template <int dim, int n>
StencilSystem<dim, n>::StencilSystem(const StencilMatrix<dim>& matrix,
                                     const CellField<dim, n>& field)
    : matrix_(matrix), field_(field), mesh_(field.mesh()),
      workspace_(mesh_.template shared<Workspace<dim>>()), anchors_(mesh_.regions().count),
      packedNumbers_(mesh_.hasLevels() ? mesh_.layout().storageSize() : 0)
{
    if (mesh_.hasLevels())
        for (const LevelEdge<dim>& edge : mesh_.layout().levels().edges)
            for (const EdgeFace& at : edge.coarseFaces())
                if (mesh_.fraction()[at.cell] > 0)
                    packedNumbers_[at.cell] = int(mesh_.packedNumber(at.cell));
}

template <int dim, int n>
double StencilSystem<dim, n>::largestDiagonal() const
{
    const double largest = mesh_.ranks().max(largestOver(mesh_.cells(), matrix_.diagonal()));
    return largest > 0 ? largest : 1;
}

template <int dim, int n>
void StencilSystem<dim, n>::refresh()
{
    // Single precision has room for entries this much larger than the scale, and their products.
    constexpr double headroom = 1e8;
    while (std::ssize(workspace_.multigrids) < n)
        workspace_.multigrids.emplace_back(mesh_);
    const auto setUp = [&](double size)
    {
        // A power of two changes no rounding, so it does not matter which cells gave it.
        scale_ = std::isnormal(size) ? std::exp2(std::logb(size)) : 1;
        double largest = 0;
        for (int k = 0; k < n; ++k)
            largest = std::max(largest,
                               multigrid(k).takeMatrix(matrix_, k, field_.reflections(k), scale_));
        return mesh_.ranks().max(largest);
    };
    // A few cells nearly always tell the size, which saves a pass.
    constexpr std::size_t samples = 16;
    const Spans& spans = mesh_.cells();
    const auto diagonal = matrix_.diagonal();
    double size = 0;
    for (std::size_t s = 0; s < spans.size(); s += spans.size() / samples + 1)
        size = std::max(size, std::abs(diagonal(spans[s].first + spans[s].count / 2)));
    size = mesh_.ranks().max(size);
    if (setUp(size) > headroom || size == 0)
        setUp(largestDiagonal());
    for (int k = 0; k < n; ++k)
        multigrid(k).coarsen();
    crossScaling_.setUp(matrix_);
    findAnchors();
}

template <int dim, int n>
void StencilSystem<dim, n>::findAnchors()
{
    const std::vector<int>& regionOf = mesh_.regions().ofSpan;
    const CellCoefficient<dim>& sink = matrix_.sinkOf(0);
    std::ranges::fill(anchors_, 0);
    if (const std::optional<double> level = sink.level())
        std::ranges::fill(anchors_, std::abs(*level));
    else
        for (std::size_t s = 0; s < mesh_.cells().size(); ++s)
            if (double& anchor = anchors_[anchors_.size() == 1 ? 0 : regionOf[s]]; anchor == 0)
                anchor = largestOver({&mesh_.cells()[s], 1}, sink.bind());
    const auto anchor = [&](Index cell, double coefficient)
    { anchors_[anchors_.size() == 1 ? 0 : regionOf[mesh_.spanOf(cell)]] += coefficient; };
    // In a momentum equation the sinks hold every region already.
    const bool isHeld = std::ranges::min(anchors_) > 0;
    for (int k = 0; k < n && !isHeld; ++k)
    {
        for (const auto& link : matrix_.links[k])
            anchor(link.cell, link.coefficient);
        forEachSideLink(matrix_, field_, k, anchor);
    }
    mesh_.ranks().maxEach(anchors_);
}

template <int dim, int n>
void StencilSystem<dim, n>::addSparseTerms(const std::array<const double*, n>& x, double factor,
                                           double* y) const
{
    for (int k = 0; k < n; ++k)
        for (const auto& link : matrix_.links[k])
            y[k * mesh_.ownCellCount() + link.packed] +=
                factor * link.coefficient * x[k][link.cell];
    for (int k = 0; k < n && mesh_.hasLevels(); ++k)
    {
        const auto outflow = [this, x = x[k]](const EdgeFace& at)
        {
            return matrix_.face.at(at.d, at.face) *
                   (x[at.cell] - x[at.cell + at.outward * mesh_.stride(at.d)]);
        };
        mesh_.layout().levels().sumAtEdges(
            outflow,
            [&](const EdgeFace& at, double inflow)
            {
                if (mesh_.fraction()[at.cell] > 0)
                    y[k * mesh_.ownCellCount() + packedNumbers_[at.cell]] -=
                        factor * (inflow + outflow(at));
            });
    }
    if (matrix_.coupling)
        matrix_.coupling(x, factor, y);
}

template <int dim, int n>
void StencilSystem<dim, n>::findResidual(const CellValues<dim, n>& source, double* residual) const
{
    std::array<const double*, n> x{};
    for (int k = 0; k < n; ++k)
    {
        x[k] = field_.data(k);
        forEach(mesh_.cells(), [product = productKernel(matrix_, k, x[k]), b = source.data(k),
                                r = residual + k * mesh_.ownCellCount()](Index c, Index packed)
                { r[packed] = b[c] - product(c); });
    }
    addSparseTerms(x, -1, residual);
}

template <int dim, int n>
void StencilSystem<dim, n>::multiply(const double* x, double* product)
{
    auto spread = CellValues<dim, n>::borrowed(mesh_);
    std::array<const double*, n> components{};
    for (int k = 0; k < n; ++k)
    {
        const Index start = k * mesh_.ownCellCount();
        components[k] = spread.data(k);
        forEach(mesh_.cells(), [from = x + start, to = spread.data(k)](Index c, Index packed)
                { to[c] = from[packed]; });
        field_.fillHalo(spread.data(k), k, 1, true);
        forEach(mesh_.cells(),
                [row = productKernel(matrix_, k, components[k]),
                 y = product + start](Index c, Index packed) { y[packed] = row(c); });
    }
    addSparseTerms(components, 1, product);
}

template <int dim, int n>
void StencilSystem<dim, n>::cycle()
{
    // A scalar has no cross terms, and these are then one.
    Multigrid<dim>& first = multigrid(0);
    Multigrid<dim>& second = multigrid(std::min(1, n - 1));
    crossScaling_.scaleResidual(first.rightSide().data(), second.rightSide().data());
    for (int k = 0; k < n; ++k)
        multigrid(k).cycle();
    crossScaling_.restoreResidual(first.rightSide().data(), second.rightSide().data());
    crossScaling_.scaleCorrection(first.solution(), second.solution());
}

template <int dim, int n>
double StencilSystem<dim, n>::load(const double* residual, double factor)
{
    double largest = 0;
    for (int k = 0; k < n; ++k)
        largest = std::max(largest, multigrid(k).load(residual + k * mesh_.ownCellCount(), factor));
    return largest / factor;
}

template <int dim, int n>
void StencilSystem<dim, n>::precondition(const double* residual, double* correction)
{
    load(residual, 1);
    cycle();
    for (int k = 0; k < n; ++k)
        forEach(mesh_.cells(), [factor = 1 / scale_, from = multigrid(k).solution(),
                                to = correction + k * mesh_.ownCellCount()](Index c, Index packed)
                { to[packed] = factor * from[c]; });
}

template <int dim, int n>
SparseRows StencilSystem<dim, n>::assemble()
{
    std::vector<long> counts{n * mesh_.ownCellCount()};
    mesh_.ranks().gather(counts);
    const long firstRow = std::reduce(counts.begin(), counts.begin() + mesh_.ranks().rank());
    SparseRows rows;
    for (int k = 0; k < n; ++k)
        assembleComponent(k, firstRow + k * mesh_.ownCellCount(), rows);
    return rows;
}

template <int dim, int n>
void StencilSystem<dim, n>::assembleComponent(int component, long firstRow, SparseRows& rows) const
{
    Array<double> numbers = mesh_.newArray();
    Array<double> diagonal = mesh_.newArray();
    forEach(mesh_.cells(),
            [number = numbers.data(), entry = diagonal.data(), firstRow,
             value = matrix_.diagonal(component)](Index c, Index packed)
            {
                number[c] = double(firstRow + packed);
                entry[c] = value(c);
            });
    mesh_.layout().fillWithLabels(numbers.data(), 1);
    for (const auto& link : matrix_.links[component])
        diagonal[link.cell] += link.coefficient;
    forEachSideLink(matrix_, field_, component,
                    [&](Index cell, double coefficient) { diagonal[cell] += coefficient; });

    // Tying one cell down picks one of a singular system's solutions, and changes no other.
    for (int region = 0; region < mesh_.regions().count; ++region)
        if (const Index cell = mesh_.regions().representatives[region];
            isFloating(region) && cell >= 0)
            diagonal[cell] += diagonal[cell] > 0 ? diagonal[cell] : scale_;

    // A cell against finer ones is linked to each of them, as they are to it.
    std::multimap<std::pair<Index, int>, std::pair<long, double>> finer;
    for (int child = 0; child < childCount<dim> / 2 && mesh_.hasLevels(); ++child)
    {
        std::vector<double> columns;
        for (const bool isCoefficient : {false, true})
        {
            int place = 0;
            std::size_t face = 0;
            mesh_.sumAtEdges(
                [&](const EdgeFace& at)
                {
                    return place++ % (childCount<dim> / 2) != child ? 0
                           : isCoefficient                          ? matrix_.face.at(at.d, at.face)
                                                                    : numbers[at.cell];
                },
                [&](const EdgeFace& at, double value)
                {
                    if (!isCoefficient)
                        return columns.push_back(value);
                    finer.insert(
                        {{at.cell, sideOf(at.d, at.outward > 0)}, {columns[face++], value}});
                    diagonal[at.cell] += value - (child == 0 ? matrix_.face.at(at.d, at.face) : 0);
                });
        }
    }

    const auto add = [&](Index column, double value)
    {
        rows.columns.push_back(long(numbers[column]));
        rows.values.push_back(value);
    };
    mesh_.forEachCell(
        [&](Index c)
        {
            add(c, diagonal[c]);
            for (int d = 0; d < dim; ++d)
                for (const Index step : {-mesh_.stride(d), mesh_.stride(d)})
                    if (const Index face = std::max(c, c + step); mesh_.open(d)[face] > 0)
                    {
                        const auto [first, last] = finer.equal_range({c, sideOf(d, step > 0)});
                        if (first == last)
                            add(c + step, -matrix_.face.at(d, face));
                        for (auto link = first; link != last; ++link)
                        {
                            rows.columns.push_back(link->second.first);
                            rows.values.push_back(-link->second.second);
                        }
                    }
            rows.starts.push_back(std::ssize(rows.columns));
        });
}

template class StencilSystem<2, 1>;
template class StencilSystem<2, 2>;
template class StencilSystem<3, 1>;
template class StencilSystem<3, 3>;

} // namespace meniscus
