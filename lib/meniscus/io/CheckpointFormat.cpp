#include <meniscus/io/CheckpointFormat.hpp>

#include <fmt/core.h>
#include <zlib.h>

#include <bit>
#include <cstring>

namespace meniscus
{
namespace
{

static_assert(std::endian::native == std::endian::little);

constexpr std::string_view magic = "MENISCUS";

std::string bytesOf(std::uint32_t number)
{
    return {reinterpret_cast<const char*>(&number), sizeof number};
}

std::string_view take(std::string_view& bytes, std::uint64_t count, std::size_t size = 1)
{
    if (count > bytes.size() / size)
        throw DamagedCheckpoint("it is cut short");
    const std::string_view taken = bytes.substr(0, count * size);
    bytes.remove_prefix(taken.size());
    return taken;
}

template <class T>
T takeNumber(std::string_view& bytes)
{
    T number{};
    std::memcpy(&number, take(bytes, sizeof number).data(), sizeof number);
    return number;
}

} // namespace

std::string checkpointHeading()
{
    return std::string(magic) + bytesOf(checkpointVersion);
}

void Checksum::add(std::string_view bytes)
{
    if (!bytes.empty())
        value = crc32_z(value, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
    length += bytes.size();
}

void Checksum::add(const Checksum& next)
{
    value = crc32_combine(value, next.value, z_off_t(next.length));
    length += next.length;
}

std::string Checksum::bytes() const
{
    return bytesOf(value);
}

std::uint32_t versionOfCheckpoint(std::string_view bytes, const Location& where, bool verifies)
{
    std::string_view rest = bytes;
    if (take(rest, magic.size()) != magic)
        throw DamagedCheckpoint("it does not start as a checkpoint does");
    const auto version = takeNumber<std::uint32_t>(rest);
    if (verifies)
    {
        Checksum checksum;
        checksum.add(bytes.substr(0, bytes.size() - sizeof checksum.value));
        if (!bytes.ends_with(checksum.bytes()))
            throw DamagedCheckpoint("its checksum is wrong");
    }
    if (version == 0)
        throw DamagedCheckpoint("it has no version");
    if (version > checkpointVersion)
        throw InputError(where, fmt::format("this checkpoint has the format {}, and this Meniscus "
                                            "reads up to {}; use a later one",
                                            version, checkpointVersion));
    return version;
}

CheckpointArrays arraysOfVersion1(std::string_view bytes)
{
    std::string_view rest = bytes;
    take(rest, checkpointHeading().size());
    CheckpointArrays arrays;
    while (const auto length = takeNumber<std::uint32_t>(rest))
    {
        const std::string name(take(rest, length));
        if (!arrays.emplace(name, take(rest, takeNumber<std::uint64_t>(rest), sizeof(double)))
                 .second)
            throw DamagedCheckpoint("it has a name twice");
    }
    if (rest.size() != 4)
        throw DamagedCheckpoint("it does not end where it should");
    return arrays;
}

} // namespace meniscus
