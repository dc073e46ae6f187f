#pragma once

#include <meniscus/patch/Kernel.hpp>

namespace meniscus
{

/// Adds a place that lies beyond all in `spans`: to the last span, if it follows on from that.
inline void append(Spans& spans, Index place, Index packed = 0)
{
    if (spans.empty() || spans.back().first + spans.back().count != place)
        spans.push_back({place, packed, 0});
    ++spans.back().count;
}

/// Sets `selected` to the pieces of `spans` in which `kernel` is anywhere other than plus zero. It
/// is for work that only some cells need. A piece is a cache line, so the work must do the other
/// cells in it no harm.
template <class Kernel>
void selectWhere(const Spans& spans, const Kernel& kernel, Spans& selected)
{
    constexpr Index length = lanesOf<double>;
    const auto isWanted = [kernel](Index first, Index count)
    {
        const auto bitsAt = [&](Index cell) { return std::bit_cast<std::int64_t>(kernel(cell)); };
        constexpr Index half = length / 2;
        std::int64_t bits[half] = {};
        if (count == length)
            detail::runBlock<half>(first, 0,
                                   [&](Index cell, Index lane)
                                   { bits[lane] = bitsAt(cell) | bitsAt(cell + half); });
        else
            for (Index cell = first; cell < first + count && bits[0] == 0; ++cell)
                bits[0] = bitsAt(cell);
        return (bits[0] | bits[1] | bits[2] | bits[3]) != 0;
    };
    selected.clear();
    vectorised(
        [&spans, &selected, isWanted]
        {
            for (const Span span : spans)
            {
                const auto addRun = [&](Index from, Index to)
                {
                    if (from < to)
                        selected.push_back({from, span.packed + from - span.first, int(to - from)});
                };
                const Index end = span.first + span.count;
                Index runStart = span.first;
                for (Index first = span.first; first < end;)
                {
                    const Index next = std::min(end, (first | (length - 1)) + 1);
                    if (!isWanted(first, next - first))
                        addRun(std::exchange(runStart, next), first);
                    first = next;
                }
                addRun(runStart, end);
            }
        });
}

} // namespace meniscus
