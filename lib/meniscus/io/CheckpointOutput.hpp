#pragma once

#include <meniscus/io/CheckpointHdf5.hpp>
#include <meniscus/io/RawFile.hpp>

#include <optional>

namespace meniscus
{

/// A checkpoint's file, from NAME.partial until it is whole on the disk. HDF5 and MPI-IO may hang
/// or crash after a failed write, so the room for each array is taken before they get to it.
/// All calls but `write` are collective. If one rank fails, all throw RunError with its cause.
class CheckpointOutput
{
public:
    struct Array
    {
        std::string name;
        std::uint64_t count;
    };

    /// All ranks write if it `isShared` and MPI-IO can take its path, and else the root alone.
    CheckpointOutput(const Communicator& ranks, std::filesystem::path file, bool isShared);
    ~CheckpointOutput();
    CheckpointOutput(const CheckpointOutput&) = delete;
    CheckpointOutput& operator=(const CheckpointOutput&) = delete;

    /// The ranks below this number may `write`.
    int writerCount() const { return writers_.size(); }

    /// For the arrays that are added next.
    void makeRoom(std::span<const Array> arrays);
    void add(const Array& array);
    /// Into the last array. A failure is thrown by the next `makeRoom`, or by `finish`.
    void write(std::uint64_t first, std::span<const double> numbers);
    void finish();

private:
    /// Bytes that a rank has written.
    struct Stretch
    {
        std::uint64_t start;
        Checksum checksum;
    };

    bool isWriter() const { return ranks_.rank() < writerCount(); }
    template <class Action>
    void attempt(const Action& action);
    void throwIfAnyFailed();
    void seal();

    Communicator ranks_;
    Communicator writers_;
    std::filesystem::path file_;
    std::filesystem::path partial_;
    std::optional<RawFile> raw_;
    std::optional<Hdf5Output> body_;
    std::uint64_t reserved_ = 0;
    std::uint64_t arrayStart_ = 0;
    std::vector<Stretch> written_;
    /// This rank's first.
    std::string failure_;
};

} // namespace meniscus
