#include <meniscus/io/CheckpointWriter.hpp>
#include <meniscus/io/Deliveries.hpp>

#include <fmt/core.h>

#include <cassert>

namespace meniscus
{

void CheckpointWriter::refuse(const std::string& name) const
{
    throw std::logic_error(fmt::format("'{}' cannot go into a checkpoint, or is kept twice", name));
}

void CheckpointWriter::claim(const std::string& name)
{
    if (name.empty() || name.size() > Hdf5Output::longestName || !names_.insert(name).second)
        refuse(name);
}

/// The first field decides who writes.
CheckpointOutput& CheckpointWriter::output(Index cellCount)
{
    if (!output_)
        output_.emplace(ranks_, file_, cellCount >= pieces_.smallestSharedField);
    return *output_;
}

void CheckpointWriter::keep(const std::string& name, std::vector<double>& numbers)
{
    claim(name);
    if (ranks_.isRoot())
        lists_.emplace_back(name, numbers);
}

void CheckpointWriter::keepCells(const std::string& name, Index cellCount,
                                 std::span<const Row> rows)
{
    claim(name);
    CheckpointOutput& out = output(cellCount);
    const CheckpointOutput::Array array{name, std::uint64_t(cellCount)};
    out.makeRoom({&array, 1});
    out.add(array);

    // In each round, each writer gets one piece, in the order of the ranks.
    const Index writers = out.writerCount();
    const Index pieceLength =
        std::clamp<Index>((cellCount + writers - 1) / writers, 1, pieces_.largest);
    const Index roundLength = pieceLength * writers;
    std::vector<std::vector<Row>> rounds((cellCount + roundLength - 1) / roundLength);
    for (const auto& [first, values, count] : rows)
    {
        assert(first >= 0 && first + count <= cellCount);
        for (Index at = first, next = 0; at < first + count; at = next)
        {
            next = std::min(first + count, (at / pieceLength + 1) * pieceLength);
            rounds[at / roundLength].push_back({at, values + (at - first), next - at});
        }
    }

    std::vector<double> piece;
    for (Index round = 0; round < std::ssize(rounds); ++round)
    {
        const Index start = round * roundLength;
        const Index own = start + ranks_.rank() * pieceLength;
        piece.assign(
            ranks_.rank() < writers ? std::clamp<Index>(cellCount - own, 0, pieceLength) : 0, 0.0);
        fill(piece, start, pieceLength, rounds[round]);
        out.write(own, piece);
    }
}

/// Fills this rank's piece of the round that begins at the cell `start`. No row spans two pieces.
void CheckpointWriter::fill(std::span<double> piece, Index start, Index pieceLength,
                            std::span<const Row> rows) const
{
    std::vector<std::vector<double>> outgoing(ranks_.size());
    for (const auto& [first, values, count] : rows)
    {
        const Index writer = (first - start) / pieceLength;
        const Index place = (first - start) % pieceLength;
        if (writer == ranks_.rank())
            std::copy_n(values, count, &piece[place]);
        else
        {
            std::vector<double>& list = outgoing[writer];
            list.insert(list.end(), {double(place), double(count)});
            list.insert(list.end(), values, values + count);
        }
    }
    for (const std::vector<double>& list : deliver(ranks_, outgoing))
        for (auto row = list.begin(); row != list.end(); row += 2 + Index(row[1]))
            std::copy_n(row + 2, Index(row[1]), &piece[Index(row[0])]);
}

void CheckpointWriter::finish()
{
    // All writers create each dataset, so they need the root's names and counts.
    std::string names;
    std::vector<std::array<std::size_t, 2>> sizes;
    for (const auto& [name, numbers] : lists_)
    {
        names += name;
        sizes.push_back({name.size(), numbers.size()});
    }
    names = ranks_.joinedText(names);
    ranks_.gather(sizes);
    std::vector<CheckpointOutput::Array> arrays;
    for (std::size_t at = 0; const auto& [letters, count] : sizes)
    {
        arrays.push_back({names.substr(at, letters), count});
        at += letters;
    }

    CheckpointOutput& out = output(0);
    out.makeRoom(arrays);
    for (std::size_t k = 0; k < arrays.size(); ++k)
    {
        out.add(arrays[k]);
        if (ranks_.isRoot())
            out.write(0, lists_[k].second);
    }
    out.finish();
}

} // namespace meniscus
