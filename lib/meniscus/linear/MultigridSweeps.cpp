// The parts of MultigridLevel that apply its operator, whether uniform or in arrays.

#include <meniscus/linear/JacobiKernels.hpp>

namespace meniscus
{
namespace
{

template <class Uniform, int dim>
auto productOf(const Uniform& stencil, const Layout<dim>& layout)
{
    return [sink = float(stencil.sink), face = float(stencil.face), strides = layout.strides()](
               const float* x, Index c) { return uniformProduct(sink, face, strides, x, c); };
}

} // namespace

/// Calls `work(product, inverse, change)`, with kernels for a row times a vector, for one over its
/// diagonal, and for what a whole Jacobi step would add.
template <int dim>
template <class Work>
auto MultigridLevel<dim>::withOperator(const Work& work) const
{
    if (uniform)
    {
        const auto product = productOf(*uniform, layout);
        const auto inverse = float(1 / uniform->diagonal());
        return work(
            product, [inverse](Index) { return inverse; },
            [=](const float* source, const float* from, Index c)
            { return inverse * (source[c] - product(from, c)); });
    }
    // A step need not take differences first: it loses no more than storing its result does.
    return work([own = sink.data(), faces = facesIn(face),
                 strides = layout.strides()](const float* from, Index c)
                { return stencilProduct(own[c], faces, strides, from, c); },
                [inverse = inverseDiagonal.data()](Index c) { return inverse[c]; },
                [pull = pullOf(face, layout),
                 inverse = inverseDiagonal.data()](const float* source, const float* from, Index c)
                { return inverse[c] * pull(source[c], from, c) - from[c]; });
}

template <int dim>
void MultigridLevel<dim>::invertDiagonal()
{
    if (!uniform)
        forEach<float>(cells, inverterOf(*this));
}

template <int dim>
void MultigridLevel<dim>::invertDiagonalAt(Index cell)
{
    const auto invert = inverterOf(*this);
    invert(cell);
}

/// Two Jacobi steps shrink no error by less than they do a uniform one. So a loose cell among tight
/// ones, such as gas beside a liquid, does not count as loose.
template <int dim>
double MultigridLevel<dim>::dominance()
{
    if (uniform)
        return uniform->sink / uniform->diagonal();
    const float* inverse = inverseDiagonal.data();
    forEach<float>(cells, [inverse, own = sink.data(), once = spare_.data()](Index c)
                   { once[c] = 1 - own[c] * inverse[c]; });
    exchange(spare_);
    const double twice =
        largestOver(cells, [inverse, pull = pullOf(face, layout), once = spare_.data()](Index c)
                    { return inverse[c] * pull(0, once, c); });
    return 1 - std::sqrt(layout.ranks().max(twice));
}

template <int dim>
std::array<double, 2> MultigridLevel<dim>::multiply(const Spans& rows, const float* from,
                                                    float* product) const
{
    return withOperator(
        [&](auto row, auto... /*others*/)
        {
            return sumsOver<float>(rows,
                                   [=, source = b.data()](Index c)
                                   {
                                       const float image = product[c] = row(from, c);
                                       return std::array{from[c] * image, from[c] * source[c]};
                                   });
        });
}

template <int dim>
void MultigridLevel<dim>::exchange(Array<float>& values) const
{
    for (int d = 0; d < dim; ++d)
        layout.exchangeAlong(d, values.data(), 1);
    for (int side = 0; uniform && side < 2 * dim; ++side)
        layout.reflect(side, values.data(), float(uniform->reflections[side]), 0, {1, 1});
}

template <int dim>
void MultigridLevel<dim>::sweepFromZero(float weight)
{
    withOperator(
        [&](auto /*product*/, auto inverse, auto /*change*/)
        {
            forEach<float>(padded(cells),
                           [weight, inverse, to = x.data(), source = b.data()](Index c)
                           { to[c] = weight * inverse(c) * source[c]; });
        });
}

template <int dim>
void MultigridLevel<dim>::sweepTwiceFromZero(float first, float second)
{
    if (!uniform)
    {
        sweepFromZero(first);
        sweep({second});
        return;
    }
    exchange(b);
    const auto inverse = float(1 / uniform->diagonal());
    forEach<float>(cells, [product = productOf(*uniform, layout), once = (first + second) * inverse,
                           twice = first * second * inverse * inverse, to = x.data(),
                           source = b.data()](Index c)
                   { to[c] = once * source[c] - twice * product(source, c); });
}

template <int dim>
double MultigridLevel<dim>::sweep(std::initializer_list<float> weights, bool trial)
{
    const int count = int(weights.size());
    const std::array<Array<float>*, 2> turns{&x, &spare_};
    double largest = 0;
    exchange(x);
    withOperator(
        [&](auto product, auto inverse, auto change)
        {
            const auto pass = [&](int k, const Spans& part)
            {
                const float weight = std::data(weights)[k];
                const float* source = b.data();
                const float* from = turns[k % 2]->data();
                float* to = turns[1 - k % 2]->data();
                if (!trial || k + 1 < count)
                    return forEach<float>(padded(part), [=](Index c)
                                          { to[c] = from[c] + weight * change(source, from, c); });
                const auto relax = [=](Index c)
                {
                    const float residual = source[c] - product(from, c);
                    to[c] = from[c] + weight * inverse(c) * residual;
                    return residual;
                };
                largest = std::max(largest, largestOver(part, relax));
            };
            wavefront_.run(count, pass, [&](int k) { exchange(*turns[k % 2]); });
        });
    if ((count - int(trial)) % 2 == 1)
        acceptSweep();
    return trial ? layout.ranks().max(largest) : 0;
}

template <int dim>
void MultigridLevel<dim>::clearIn(const Spans& part)
{
    forEach<float>(part,
                   [one = x.data(), other = spare_.data()](Index c) { one[c] = other[c] = 0; });
}

template <int dim>
void MultigridLevel<dim>::sweepIn(const Spans& unknowns, std::span<const float> weights)
{
    withOperator(
        [&](auto /*product*/, auto inverse, auto change)
        {
            const float* source = b.data();
            forEach<float>(unknowns, [=, weight = weights[0], to = x.data()](Index c)
                           { to[c] = weight * inverse(c) * source[c]; });
            for (const float weight : weights.subspan(1))
            {
                exchange(x);
                forEach<float>(unknowns, [=, from = x.data(), to = spare_.data()](Index c)
                               { to[c] = from[c] + weight * change(source, from, c); });
                acceptSweep();
            }
        });
}

template <int dim>
template <class Product>
void MultigridLevel<dim>::findResidualIn(const Spans& part, const Product& product)
{
    forEach<float>(part, [product, source = b.data(), from = x.data(), to = residual_.data()](
                             Index c) { to[c] = source[c] - product(from, c); });
}

template <int dim>
void MultigridLevel<dim>::findResidual()
{
    exchange(x);
    withOperator([&](auto product, auto... /*others*/) { findResidualIn(cells, product); });
}

template <int dim>
void MultigridLevel<dim>::sweepTwiceToResidual(float first, float second)
{
    withOperator(
        [&](auto product, auto inverse, auto change)
        {
            const auto pass = [&, source = b.data(), once = spare_.data(),
                               twice = x.data()](int k, const Spans& part)
            {
                if (k == 0)
                    forEach<float>(padded(part),
                                   [=](Index c) { once[c] = first * inverse(c) * source[c]; });
                else if (k == 1)
                    forEach<float>(padded(part), [=](Index c)
                                   { twice[c] = once[c] + second * change(source, once, c); });
                else
                    findResidualIn(part, product);
            };
            wavefront_.run(3, pass, [&](int k) { exchange(k == 1 ? spare_ : x); });
        });
    hasResidual_ = true;
}

/// The finer residual passes through a short buffer, and never reaches memory.
template <int dim>
void MultigridLevel<dim>::restrictUniformResidual(MultigridLevel& finer)
{
    finer.exchange(finer.x);
    vectorised(
        [&runs = cellRuns_, rows = childRows(finer.layout), to = b.data(), from = finer.x.data(),
         source = finer.b.data(),
         product = productOf(finer.uniform.value_or(Uniform{}), finer.layout)]
        {
            constexpr Index length = 512;
            alignas(64) float columns[2 * length];
            for (const Run run : runs)
                for (Index start = 0; start < run.count; start += length)
                {
                    const Index count = std::min(length, run.count - start);
                    MENISCUS_INDEPENDENT
                    for (Index i = 0; i < 2 * count; ++i)
                    {
                        const Index c = run.finer + 2 * start + i;
                        columns[i] = source[c] - product(from, c);
#pragma GCC unroll 4
                        for (std::size_t row = 1; row < rows.size(); ++row)
                            columns[i] += source[c + rows[row]] - product(from, c + rows[row]);
                    }
                    MENISCUS_INDEPENDENT
                    for (Index i = 0; i < count; ++i)
                        to[run.first + start + i] = columns[2 * i] + columns[2 * i + 1];
                }
        });
}

template <int dim>
void MultigridLevel<dim>::correctSmoothly(MultigridLevel& finer)
{
    exchange(x);
    vectorised(
        [&runs = cellRuns_, rows = childRows(finer.layout), strides = layout.strides(),
         coarse = x.data(), to = finer.x.data()]
        {
            for (const Run run : runs)
                for (std::size_t row = 0; row < rows.size(); ++row)
                {
                    // A child lies a quarter of the way to the neighbours on its sides.
                    const float* from = coarse + run.first;
                    const float* beside = from + (row % 2 == 1 ? strides[1] : -strides[1]);
                    const float* behind = from + (row >= 2 ? strides[dim - 1] : -strides[dim - 1]);
                    float* children = to + run.finer + rows[row];
                    MENISCUS_INDEPENDENT
                    for (Index i = 0; i < run.count; ++i)
                    {
                        const float shared = (dim == 2 ? from[i] : behind[i]) + from[i] + beside[i];
                        children[2 * i] += (shared + from[i - 1]) / 4;
                        children[2 * i + 1] += (shared + from[i + 1]) / 4;
                    }
                }
        });
}

template void MultigridLevel<2>::invertDiagonal();
template void MultigridLevel<2>::invertDiagonalAt(Index);
template double MultigridLevel<2>::dominance();
template void MultigridLevel<2>::sweepTwiceToResidual(float, float);
template std::array<double, 2> MultigridLevel<2>::multiply(const Spans&, const float*,
                                                           float*) const;
template void MultigridLevel<2>::clearIn(const Spans&);
template void MultigridLevel<2>::sweepIn(const Spans&, std::span<const float>);
template void MultigridLevel<2>::sweepFromZero(float);
template void MultigridLevel<2>::sweepTwiceFromZero(float, float);
template double MultigridLevel<2>::sweep(std::initializer_list<float>, bool);
template void MultigridLevel<2>::findResidual();
template void MultigridLevel<2>::restrictUniformResidual(MultigridLevel&);
template void MultigridLevel<2>::correctSmoothly(MultigridLevel&);
template void MultigridLevel<3>::invertDiagonal();
template void MultigridLevel<3>::invertDiagonalAt(Index);
template double MultigridLevel<3>::dominance();
template void MultigridLevel<3>::sweepTwiceToResidual(float, float);
template std::array<double, 2> MultigridLevel<3>::multiply(const Spans&, const float*,
                                                           float*) const;
template void MultigridLevel<3>::clearIn(const Spans&);
template void MultigridLevel<3>::sweepIn(const Spans&, std::span<const float>);
template void MultigridLevel<3>::sweepFromZero(float);
template void MultigridLevel<3>::sweepTwiceFromZero(float, float);
template double MultigridLevel<3>::sweep(std::initializer_list<float>, bool);
template void MultigridLevel<3>::findResidual();
template void MultigridLevel<3>::restrictUniformResidual(MultigridLevel&);
template void MultigridLevel<3>::correctSmoothly(MultigridLevel&);

} // namespace meniscus
