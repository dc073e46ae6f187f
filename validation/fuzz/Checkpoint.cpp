#include <meniscus/io/CheckpointFormat.hpp>

#include <vector>

using namespace meniscus;

/// The checksum would stop nearly every input, so each is also read without it. What can be read
/// must come back the same once it is written again.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size)
{
    for (const bool verifies : {true, false})
    {
        std::map<std::string, std::string_view> arrays;
        try
        {
            arrays = decodeCheckpoint({data, size}, {}, verifies);
        }
        catch (const std::runtime_error&)
        {
            continue;
        }
        std::string again;
        CheckpointEncoder encoder([&](std::string_view bytes) { again += bytes; });
        for (const auto& [name, bytes] : arrays)
        {
            std::vector<double> numbers(bytes.size() / sizeof(double));
            std::copy(bytes.begin(), bytes.end(), reinterpret_cast<char*>(numbers.data()));
            encoder.add(name, numbers);
        }
        encoder.finish();
        if (decodeCheckpoint(again, {}) != arrays)
            std::abort();
    }
    return 0;
}
