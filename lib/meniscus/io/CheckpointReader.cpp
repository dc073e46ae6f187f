#include <meniscus/io/CheckpointHdf5.hpp>
#include <meniscus/io/CheckpointReader.hpp>

#include <boost/interprocess/file_mapping.hpp>
#include <fmt/core.h>

namespace meniscus
{

CheckpointReader::CheckpointReader(const std::filesystem::path& file, bool verifies)
    : where_{file.string()}
{
    namespace ipc = boost::interprocess;
    if (std::error_code error; file_size(file, error) == 0)
        throw DamagedCheckpoint("it is empty");
    try
    {
        region_ =
            ipc::mapped_region(ipc::file_mapping(file.c_str(), ipc::read_only), ipc::read_only);
    }
    catch (const ipc::interprocess_exception& error)
    {
        throw DamagedCheckpoint(error.what());
    }
    const std::string_view bytes(static_cast<const char*>(region_.get_address()),
                                 region_.get_size());
    arrays_ = versionOfCheckpoint(bytes, where_, verifies) == 1 ? arraysOfVersion1(bytes)
                                                                : arraysOfVersion2(file, bytes);
}

void CheckpointReader::refuse(const std::string& name) const
{
    throw InputError(
        where_,
        fmt::format("cannot resume: this checkpoint has no '{}' that suits the case", name));
}

std::string_view CheckpointReader::bytesOf(const std::string& name) const
{
    if (!has(name))
        refuse(name);
    return arrays_.at(name);
}

void CheckpointReader::keep(const std::string& name, std::vector<double>& numbers)
{
    const std::string_view bytes = bytesOf(name);
    numbers.resize(bytes.size() / sizeof(double));
    std::ranges::copy(bytes, reinterpret_cast<char*>(numbers.data()));
}

void CheckpointReader::keepCells(const std::string& name, Index cellCount,
                                 std::span<const Row> rows)
{
    const std::string_view bytes = bytesOf(name);
    if (bytes.size() != cellCount * sizeof(double))
        refuse(name);
    for (const auto& [first, values, count] : rows)
        std::copy_n(bytes.data() + first * sizeof(double), count * sizeof(double),
                    reinterpret_cast<char*>(values));
}

} // namespace meniscus
