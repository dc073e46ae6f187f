#pragma once

#include <meniscus/core/Error.hpp>

#include <cstdint>
#include <map>

// What all versions of a checkpoint share, and the body of version 1. See doc/checkpoints.md.

namespace meniscus
{

/// The version that is written.
constexpr std::uint32_t checkpointVersion = 2;

class DamagedCheckpoint : public std::runtime_error
{
public:
    using std::runtime_error::runtime_error;
};

/// The bytes of each array, by name.
using CheckpointArrays = std::map<std::string, std::string_view>;

/// The first bytes of a checkpoint that is written now.
std::string checkpointHeading();

/// The CRC-32 of bytes that come piece by piece. A checkpoint ends with that of all before it.
struct Checksum
{
    std::uint64_t length = 0;
    std::uint32_t value = 0;

    void add(std::string_view bytes);
    void add(const Checksum& next);
    std::string bytes() const;
};

/// Throws DamagedCheckpoint, or InputError at `where` if a later release has written the bytes.
std::uint32_t versionOfCheckpoint(std::string_view bytes, const Location& where, bool verifies);

/// Throws DamagedCheckpoint.
CheckpointArrays arraysOfVersion1(std::string_view bytes);

} // namespace meniscus
