#pragma once

#include <meniscus/patch/Array.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

// No iteration of the loop that follows reads what another writes.
#if defined(__clang__)
#define MENISCUS_INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#else
#define MENISCUS_INDEPENDENT _Pragma("GCC ivdep")
#endif

namespace meniscus
{

/// The place of a cell in every array of a mesh. It also names the cell's lower faces.
using Index = std::ptrdiff_t;

/// Consecutive cells of one row. `packed` numbers the first among this rank's listed cells.
struct Span
{
    Index first = 0;
    Index packed = 0;
    int count = 0;
};

using Spans = std::vector<Span>;

namespace detail
{

#if defined(__x86_64__)
template <class Work>
[[gnu::target("avx512f,avx512vl,avx512dq,avx512bw,fma"), gnu::flatten]] auto withAvx512(Work work)
{
    return work();
}

template <class Work>
[[gnu::target("avx2,fma"), gnu::flatten]] auto withAvx2(Work work)
{
    return work();
}
#endif

template <class Work>
[[gnu::flatten]] auto withBaseline(Work work)
{
    return work();
}

/// Kernels take a cell, or a cell and its packed number.
template <class Kernel>
auto visit(const Kernel& kernel, const Span& span, Index cell)
{
    if constexpr (std::is_invocable_v<Kernel, Index>)
        return kernel(cell);
    else
        return kernel(cell, cell + (span.packed - span.first));
}

template <int lanes, class Body>
void runBlock(Index first, int firstLane, const Body& body)
{
#pragma omp simd
    for (Index place = first; place < first + lanes; ++place)
        body(place, firstLane + (place - first));
}

} // namespace detail

/// So many numbers fill a cache line, and the widest vector register.
template <class Real>
constexpr int lanesOf = 64 / sizeof(Real);

/// Calls `body(place, lane)` for `count` places from `first` on, in blocks of fixed lengths, which
/// spare short rows a plain loop's set-up. No two calls of a block share a lane, and lanes are
/// below `2 * lanesOf<Real>`, so they can number partial results.
template <class Real = double, class Body>
void inBlocks(Index first, Index count, const Body& body)
{
    constexpr int lanes = lanesOf<Real>;
    constexpr int fewest = 4;
    const Index end = first + count;
    for (; first + lanes <= end; first += lanes)
        detail::runBlock<lanes>(first, 0, body);
    if (first == end)
        return;
    if constexpr (lanes > 2 * fewest)
        if ((count & lanes / 2) != 0)
            detail::runBlock<lanes / 2>(std::exchange(first, first + lanes / 2), lanes, body);
    if ((count & fewest) != 0)
        detail::runBlock<fewest>(std::exchange(first, first + fewest), 2 * (lanes - fewest), body);
#pragma GCC unroll 1
    for (Index left = count & (fewest - 1); left > 0; --left)
        body(end - left, 2 * lanes - 1);
}

/// Runs `work`, compiled for the widest vector instructions that this processor has.
template <class Work>
auto vectorised(const Work& work)
{
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq"))
        return detail::withAvx512(work);
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return detail::withAvx2(work);
#endif
    return detail::withBaseline(work);
}

/// Calls `kernel` for each cell, in any order. It should capture by value. `Real` is the type that
/// it mostly computes in.
template <class Real = double, class Kernel>
void forEach(std::span<const Span> spans, const Kernel& kernel)
{
    vectorised(
        [=]
        {
            for (const Span span : spans)
                inBlocks<Real>(span.first, span.count,
                               [&](Index cell, Index) { detail::visit(kernel, span, cell); });
        });
}

/// Calls `visit` for each cell in order, one at a time.
template <class Visit>
void visitEach(std::span<const Span> spans, const Visit& visit)
{
    for (const Span& span : spans)
        for (Index cell = span.first; cell < span.first + span.count; ++cell)
            visit(cell);
}

/// The sums on this rank of each entry of the array that `kernel` returns.
template <class Real = double, class Kernel>
auto sumsOver(std::span<const Span> spans, const Kernel& kernel)
{
    return vectorised(
        [=]
        {
            // A loop that only adds to separate partial sums vectorises without reordering.
            constexpr std::size_t count =
                std::tuple_size_v<decltype(detail::visit(kernel, Span{}, 0))>;
            alignas(64) double partial[count][2 * lanesOf<Real>] = {};
            for (const Span span : spans)
                inBlocks<Real>(span.first, span.count,
                               [&](Index cell, Index lane)
                               {
                                   const auto terms = detail::visit(kernel, span, cell);
#pragma GCC unroll 8
                                   for (std::size_t k = 0; k < count; ++k)
                                       partial[k][lane] += terms[k];
                               });
            std::array<double, count> sums{};
            for (std::size_t k = 0; k < count; ++k)
                for (const double part : partial[k])
                    sums[k] += part;
            return sums;
        });
}

/// The sum of what `kernel` returns on this rank.
template <class Real = double, class Kernel>
double sumOver(std::span<const Span> spans, const Kernel& kernel)
{
    return sumsOver<Real>(spans,
                          [kernel](Index cell, Index packed) {
                              return std::array{detail::visit(kernel, {cell, packed}, cell)};
                          })[0];
}

/// The largest magnitude of what `kernel` returns on this rank; infinity if any is not a number.
template <class Kernel>
double largestOver(std::span<const Span> spans, const Kernel& kernel)
{
    return vectorised(
        [=]
        {
            // Magnitudes order as their bits do, with NaN above all, and integer maxima vectorise.
            using Real = decltype(detail::visit(kernel, Span{}, 0));
            using Bits = std::conditional_t<sizeof(Real) == 4, std::int32_t, std::int64_t>;
            constexpr Bits magnitudeBits = std::numeric_limits<Bits>::max();
            constexpr auto infinityBits =
                std::bit_cast<Bits>(std::numeric_limits<Real>::infinity());
            alignas(64) Bits partial[2 * lanesOf<Real>] = {};
            for (const Span span : spans)
                inBlocks<Real>(span.first, span.count,
                               [&](Index cell, Index lane)
                               {
                                   const Bits bits =
                                       std::bit_cast<Bits>(detail::visit(kernel, span, cell)) &
                                       magnitudeBits;
                                   partial[lane] = bits > partial[lane] ? bits : partial[lane];
                               });
            Bits largest = 0;
            for (const Bits bits : partial)
                largest = bits > largest ? bits : largest;
            return double(std::bit_cast<Real>(std::min(largest, infinityBits)));
        });
}

/// The least and the greatest of what `kernel` returns on this rank.
template <class Kernel>
std::pair<double, double> rangeOver(std::span<const Span> spans, const Kernel& kernel)
{
    return vectorised(
        [=]
        {
            // With the magnitude bits of negative numbers flipped, doubles order as integers.
            const auto flipped = [](std::int64_t bits)
            { return bits < 0 ? bits ^ std::numeric_limits<std::int64_t>::max() : bits; };
            constexpr double infinity = std::numeric_limits<double>::infinity();
            std::int64_t least = flipped(std::bit_cast<std::int64_t>(infinity));
            std::int64_t most = flipped(std::bit_cast<std::int64_t>(-infinity));
            for (const Span span : spans)
            {
                MENISCUS_INDEPENDENT
                for (Index i = 0; i < span.count; ++i)
                {
                    const std::int64_t key = flipped(
                        std::bit_cast<std::int64_t>(detail::visit(kernel, span, span.first + i)));
                    least = key < least ? key : least;
                    most = key > most ? key : most;
                }
            }
            return std::pair(std::bit_cast<double>(flipped(least)),
                             std::bit_cast<double>(flipped(most)));
        });
}

/// `term(0) + ... + term(dim - 1)`, written out so that kernels hold no inner loop.
template <int dim, class Term>
auto sumDirections(const Term& term)
{
    if constexpr (dim == 2)
        return term(0) + term(1);
    else
        return term(0) + term(1) + term(2);
}

} // namespace meniscus
