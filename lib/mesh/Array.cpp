#include <meniscus/mesh/Array.hpp>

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

std::byte* startOfMapping(void* data)
{
    return static_cast<std::byte*>(data) - reinterpret_cast<std::uintptr_t>(data) % smallestPage;
}

} // namespace

void* allocateZeros(std::size_t bytes)
{
    if (bytes < leastMapped)
        return std::memset(::operator new (bytes, std::align_val_t{cacheLine}), 0, bytes);
    void* start = mmap(nullptr, bytes + smallestPage, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED) // NOLINT(performance-no-int-to-ptr)
        throw std::bad_alloc();

    // Arrays that all began on a page would compete for the same sets of the cache.
    const std::uint64_t hash = reinterpret_cast<std::uintptr_t>(start) * 0x9E37'79B9'7F4A'7C15;
    return static_cast<std::byte*>(start) + (hash >> 58U) * cacheLine;
}

void release(void* data, std::size_t bytes)
{
    if (bytes < leastMapped)
        ::operator delete (data, std::align_val_t{cacheLine});
    else
        munmap(startOfMapping(data), bytes + smallestPage);
}

void askForHugePages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes)
{
#if defined(MADV_HUGEPAGE)
    // Where the advice is refused, small pages do.
    if (bytes >= leastMapped)
        madvise(startOfMapping(data), bytes + smallestPage, MADV_HUGEPAGE);
#endif
}

} // namespace meniscus::detail
