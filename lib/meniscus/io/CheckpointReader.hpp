#pragma once

#include <meniscus/field/Archive.hpp>
#include <meniscus/io/CheckpointFormat.hpp>

#include <boost/interprocess/mapped_region.hpp>

#include <filesystem>

namespace meniscus
{

/// Loads a checkpoint of any version. Each rank maps the file, and so reads only its own cells.
class CheckpointReader final : public Archive
{
public:
    /// Throws DamagedCheckpoint, or InputError if a later release has written the file. Some rank
    /// must verify a file first, since HDF5 may crash on a damaged one.
    CheckpointReader(const std::filesystem::path& file, bool verifies);

    bool isLoading() const override { return true; }
    bool has(const std::string& name) const override { return arrays_.contains(name); }
    [[noreturn]] void refuse(const std::string& name) const override;

    using Archive::keep;
    using Archive::Row;
    void keep(const std::string& name, std::vector<double>& numbers) override;
    void keepCells(const std::string& name, Index cellCount, std::span<const Row> rows) override;

private:
    std::string_view bytesOf(const std::string& name) const;

    Location where_;
    boost::interprocess::mapped_region region_;
    CheckpointArrays arrays_;
};

} // namespace meniscus
