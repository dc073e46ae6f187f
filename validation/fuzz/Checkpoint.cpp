#include <meniscus/io/CheckpointFormat.hpp>

#include <cstdlib>

using namespace meniscus;

/// The checksum would stop nearly every input, so each is also read without it. What can be read
/// must account for every byte. The body of version 2 is HDF5's to parse, behind that checksum.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size)
{
    for (const bool verifies : {true, false})
    {
        CheckpointArrays arrays;
        try
        {
            if (versionOfCheckpoint({data, size}, {}, verifies) != 1)
                continue;
            arrays = arraysOfVersion1({data, size});
        }
        catch (const std::runtime_error&)
        {
            continue;
        }
        std::size_t length = checkpointHeading().size() + 2 * sizeof(std::uint32_t);
        for (const auto& [name, bytes] : arrays)
        {
            if (bytes.data() < data || bytes.data() + bytes.size() > data + size)
                std::abort();
            length += sizeof(std::uint32_t) + name.size() + sizeof(std::uint64_t) + bytes.size();
        }
        if (length != size)
            std::abort();
    }
    return 0;
}
