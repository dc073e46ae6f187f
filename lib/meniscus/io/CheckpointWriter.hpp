#pragma once

#include <meniscus/field/Archive.hpp>
#include <meniscus/io/CheckpointOutput.hpp>

#include <set>

namespace meniscus
{

/// How a field is cut into pieces, in cells. The file does not depend on these.
struct CheckpointPieces
{
    /// Bounds a rank's buffer and its messages, at 8 MiB, which is still a long write for a disk.
    Index largest = Index(1) << 20;
    /// The root alone writes a smaller field sooner than MPI-IO starts.
    Index smallestSharedField = Index(1) << 18;
};

/// Saves a checkpoint. The ranks hand each other their rows, so that each writes long pieces of
/// a field, however short the rows are. All calls are collective, and throw RunError together.
class CheckpointWriter final : public Archive
{
public:
    CheckpointWriter(const Communicator& ranks, std::filesystem::path file,
                     CheckpointPieces pieces = {})
        : ranks_(ranks), file_(std::move(file)), pieces_(pieces)
    {
    }

    bool isLoading() const override { return false; }
    bool has(const std::string& /*name*/) const override { return false; }
    [[noreturn]] void refuse(const std::string& name) const override;

    using Archive::keep;
    using Archive::Row;
    void keep(const std::string& name, std::vector<double>& numbers) override;
    void keepCells(const std::string& name, Index cellCount, std::span<const Row> rows) override;

    /// Until this has returned, there is no file of that name, or the one from before.
    void finish();

private:
    void claim(const std::string& name);
    CheckpointOutput& output(Index cellCount);
    void fill(std::span<double> piece, Index start, Index pieceLength,
              std::span<const Row> rows) const;

    Communicator ranks_;
    std::filesystem::path file_;
    CheckpointPieces pieces_;
    std::optional<CheckpointOutput> output_;
    std::set<std::string> names_;
    /// The root's numbers wait here, so that the ranks meet once for all of them.
    std::vector<std::pair<std::string, std::vector<double>>> lists_;
};

} // namespace meniscus
