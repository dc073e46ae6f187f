#pragma once

#include <meniscus/core/Communicator.hpp>
#include <meniscus/io/CheckpointFormat.hpp>

#include <filesystem>

// The body of a checkpoint of version 2: an HDF5 file with a dataset for each array.

namespace meniscus
{

/// Where the datasets of `file` lie in its `bytes`. Throws DamagedCheckpoint.
CheckpointArrays arraysOfVersion2(const std::filesystem::path& file, std::string_view bytes);

/// A new HDF5 file, with room before it for a checkpoint's heading. Several ranks share it through
/// MPI-IO, and then all calls but `write` and `length` are collective. Throws RunError.
class Hdf5Output
{
public:
    Hdf5Output(const Communicator& writers, std::filesystem::path file);
    ~Hdf5Output();
    Hdf5Output(const Hdf5Output&) = delete;
    Hdf5Output& operator=(const Hdf5Output&) = delete;

    /// The most that such a dataset adds to the file, beside `spareBytes` for all of them.
    static std::uint64_t roomFor(const std::string& name, std::uint64_t count);
    /// The index of names grows in blocks of up to 8 KiB, and a few may come at once.
    static constexpr std::uint64_t spareBytes = 32 << 10;
    /// In bytes. HDF5 writes a name of 64 KiB but cannot read it, and escapes may treble one.
    static constexpr std::size_t longestName = 16 << 10;

    /// Starts a dataset, and returns where in the file its numbers go.
    std::uint64_t add(const std::string& name, std::uint64_t count);
    /// Into the last dataset.
    void write(std::uint64_t first, std::span<const double> numbers);
    void close();
    /// Where HDF5's bytes end, once it is closed.
    std::uint64_t length() const;

private:
    template <class Result>
    Result checked(Result result) const;

    std::filesystem::path path_;
    bool isShared_;
    /// HDF5's identifiers, or negative.
    std::int64_t file_ = -1;
    std::int64_t dataset_ = -1;
};

} // namespace meniscus
