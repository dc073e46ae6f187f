#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace meniscus
{
namespace detail
{

void* allocateZeros(std::size_t bytes);
void release(void* data, std::size_t bytes);
void askForHugePages(void* data, std::size_t bytes);
void refuseHugePages(void* data, std::size_t bytes);
void clearWritten(void* data, std::size_t bytes);

} // namespace detail

/// Hands out zeros that start on a cache line. The pages of a large block take no memory, and
/// next to no bandwidth to read, until they are written.
template <class T>
struct ZeroAllocator
{
    using value_type = T;

    T* allocate(std::size_t n) { return static_cast<T*>(detail::allocateZeros(n * sizeof(T))); }
    void deallocate(T* data, std::size_t n) { detail::release(data, n * sizeof(T)); }
    void construct(T* /*alreadyZero*/) {}
    bool operator==(const ZeroAllocator&) const = default;
};

/// Numbers over a mesh. `Array<T>(n)` holds zeros; one that shrinks and grows again does not.
template <class T>
using Array = std::vector<T, ZeroAllocator<T>>;

/// Zeros that will be written throughout or not at all, which large pages make faster.
template <class T>
Array<T> denseArray(std::size_t size)
{
    Array<T> array(size);
    detail::askForHugePages(array.data(), size * sizeof(T));
    return array;
}

/// Zeros that `clearAndResize` can take up to `room` without moving them.
template <class T>
Array<T> growingArray(std::size_t size, std::size_t room)
{
    Array<T> array;
    array.reserve(std::max(size, room));
    detail::refuseHugePages(array.data(), array.capacity() * sizeof(T));
    array.resize(size);
    return array;
}

/// Pages that were never written still take no memory afterwards.
template <class T>
void clearAndResize(Array<T>& array, std::size_t size)
{
    detail::clearWritten(array.data(), array.size() * sizeof(T));
    array.resize(size);
}

} // namespace meniscus
