#include <meniscus/patch/Array.hpp>

#include <sys/mman.h>

#include <cstdint>
#include <cstring>
#include <new>

namespace meniscus::detail
{
namespace
{

constexpr std::size_t cacheLine = 64;
constexpr std::size_t smallestPage = 4096;
constexpr std::size_t leastMapped = 8 * smallestPage;
constexpr std::size_t hugePage = 512 * smallestPage;

/// Where a block of this size lies in its mapping.
struct Placement
{
    explicit Placement(std::size_t bytes)
        : alignment(bytes < hugePage ? smallestPage : hugePage),
          slack(bytes < hugePage ? smallestPage : 16 * smallestPage),
          length((bytes + slack + smallestPage - 1) / smallestPage * smallestPage)
    {
    }

    std::byte* alignedBelow(void* data) const
    {
        return static_cast<std::byte*>(data) - reinterpret_cast<std::uintptr_t>(data) % alignment;
    }

    std::size_t alignment;
    /// The block starts somewhere within this.
    std::size_t slack;
    std::size_t length;
};

} // namespace

void* allocateZeros(std::size_t bytes)
{
    if (bytes < leastMapped)
        return std::memset(::operator new (bytes, std::align_val_t{cacheLine}), 0, bytes);
    const Placement place(bytes);
    const std::size_t mapped = place.length + place.alignment;
    void* mapping =
        mmap(nullptr, mapped, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapping == MAP_FAILED) // NOLINT(performance-no-int-to-ptr)
        throw std::bad_alloc();
    auto* first = static_cast<std::byte*>(mapping);
    std::byte* start = place.alignedBelow(first + place.alignment - 1);
    if (start > first)
        munmap(first, start - first);
    munmap(start + place.length, first + mapped - start - place.length);

    // Arrays that all began on a page would compete for the same sets of the cache.
    const std::uint64_t hash =
        reinterpret_cast<std::uintptr_t>(start) / place.alignment * 0x9E37'79B9'7F4A'7C15;
    return start + (hash >> 48U) % (place.slack / cacheLine) * cacheLine;
}

void release(void* data, std::size_t bytes)
{
    if (const Placement place(bytes); bytes >= leastMapped)
        munmap(place.alignedBelow(data), place.length);
    else
        ::operator delete (data, std::align_val_t{cacheLine});
}

void askForHugePages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes)
{
#if defined(MADV_HUGEPAGE)
    // Where the advice is refused, small pages do.
    if (const Placement place(bytes); bytes >= hugePage)
        madvise(place.alignedBelow(data), place.length, MADV_HUGEPAGE);
#endif
}

void refuseHugePages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes)
{
#if defined(MADV_NOHUGEPAGE)
    if (const Placement place(bytes); bytes >= hugePage)
        madvise(place.alignedBelow(data), place.length, MADV_NOHUGEPAGE);
#endif
}

void clearWritten(void* data, std::size_t bytes)
{
    static constexpr std::byte zeros[smallestPage]{};
    auto* next = static_cast<std::byte*>(data);
    // A large array is mostly gaps, which will lie elsewhere next. Its pages go back to the system.
    if (bytes >= 2 * hugePage)
    {
        const std::size_t lead =
            smallestPage - reinterpret_cast<std::uintptr_t>(next) % smallestPage;
        const std::size_t pages = (bytes - lead) / smallestPage * smallestPage;
        if (madvise(next + lead, pages, MADV_DONTNEED) == 0)
        {
            std::memset(next, 0, lead);
            next += lead + pages;
            bytes -= lead + pages;
        }
    }
    for (std::size_t count = 0; bytes > 0; next += count, bytes -= count)
    {
        count =
            std::min(bytes, smallestPage - reinterpret_cast<std::uintptr_t>(next) % smallestPage);
        if (std::memcmp(next, zeros, count) != 0)
            std::memset(next, 0, count);
    }
}

} // namespace meniscus::detail
