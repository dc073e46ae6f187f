#include <meniscus/io/CheckpointOutput.hpp>
#include <meniscus/io/Files.hpp>

#include <algorithm>

namespace meniscus
{

namespace
{

/// Open MPI 4.1 overruns a buffer of 256 bytes with a path and its own suffix, and ROMIO takes
/// what comes before a colon for a kind of file system.
bool suitsMpiIo(const std::string& path)
{
    constexpr std::size_t longestPath = 220;
    return path.size() <= longestPath && path.find(':') == std::string::npos;
}

} // namespace

template <class Action>
void CheckpointOutput::attempt(const Action& action)
{
    try
    {
        if (isWriter())
            action();
    }
    catch (const std::runtime_error& error)
    {
        if (failure_.empty())
            failure_ = error.what();
    }
}

CheckpointOutput::CheckpointOutput(const Communicator& ranks, std::filesystem::path file,
                                   bool isShared)
    : ranks_(ranks), writers_(isShared && suitsMpiIo(file) ? ranks : Communicator::self()),
      file_(std::move(file)), partial_(file_.string().append(partialSuffix))
{
    attempt(
        [this]
        {
            create_directories(file_.parent_path());
            raw_.emplace(partial_);
            raw_->checkLimit(Hdf5Output::spareBytes);
            // Only a trial, since HDF5 empties the file.
            if (ranks_.isRoot())
                raw_->reserve(0, Hdf5Output::spareBytes);
        });
    throwIfAnyFailed();
    attempt([this] { body_.emplace(writers_, partial_); });
    throwIfAnyFailed();
}

CheckpointOutput::~CheckpointOutput()
{
    if (std::error_code ignored; ranks_.isRoot())
        remove(partial_, ignored);
}

void CheckpointOutput::throwIfAnyFailed()
{
    const double first = ranks_.min(failure_.empty() ? ranks_.size() : ranks_.rank());
    if (first == ranks_.size())
        return;
    const std::string cause = ranks_.joinedText(first == ranks_.rank() ? failure_ : "");
    // Closing writes too, so it gets the room that the numbers took.
    if (std::error_code ignored; ranks_.isRoot())
        resize_file(partial_, 0, ignored);
    if (!ranks_.any(isWriter() && !body_))
        attempt([this] { body_->close(); });
    if (std::error_code ignored; ranks_.isRoot())
        remove(partial_, ignored);
    throw RunError(cause);
}

void CheckpointOutput::makeRoom(std::span<const Array> arrays)
{
    attempt(
        [&]
        {
            std::uint64_t end = std::max(reserved_, Hdf5Output::spareBytes);
            for (const auto& [name, count] : arrays)
                end += Hdf5Output::roomFor(name, count);
            raw_->checkLimit(end);
            if (ranks_.isRoot())
                raw_->reserve(reserved_, end);
            // Over NFS, zeros that wait on this machine could land on another's numbers.
            if (ranks_.isRoot() && writerCount() > 1)
                raw_->sync();
            reserved_ = end;
        });
    throwIfAnyFailed();
}

void CheckpointOutput::add(const Array& array)
{
    attempt([&] { arrayStart_ = body_->add(array.name, array.count); });
}

void CheckpointOutput::write(std::uint64_t first, std::span<const double> numbers)
{
    if (numbers.empty() || !failure_.empty())
        return;
    const std::uint64_t start = arrayStart_ + first * sizeof(double);
    const std::string_view bytes(reinterpret_cast<const char*>(numbers.data()),
                                 numbers.size_bytes());
    attempt(
        [&]
        {
            try
            {
                body_->write(first, numbers);
            }
            catch (const RunError&)
            {
                // MPI-IO gives no cause for a short write, and a plain one does.
                raw_->write(start, bytes);
                throw;
            }
        });
    written_.push_back({start, {}});
    written_.back().checksum.add(bytes);
}

void CheckpointOutput::finish()
{
    throwIfAnyFailed();
    attempt(
        [this]
        {
            body_->close();
            if (!ranks_.isRoot())
                raw_->sync();
        });
    throwIfAnyFailed();
    ranks_.gather(written_, false);
    if (ranks_.isRoot())
        attempt([&] { replaceFile(file_, [&](const std::filesystem::path&) { seal(); }); });
    throwIfAnyFailed();
}

/// Puts the heading before HDF5's bytes, and the checksum behind them. Only what lies between the
/// arrays is read back.
void CheckpointOutput::seal()
{
    const std::uint64_t length = body_->length();
    // Over NFS, it takes a new opening to see what other machines have written.
    RawFile whole(partial_);
    whole.resize(length);
    whole.write(0, checkpointHeading());
    std::ranges::sort(written_, {}, &Stretch::start);
    written_.push_back({length, {}});
    Checksum all;
    for (const auto& [start, checksum] : written_)
    {
        all.add(whole.read(all.length, start - all.length));
        all.add(checksum);
    }
    whole.write(length, all.bytes());
    // The older descriptor hears of every failure since the file was made.
    raw_->sync();
}

} // namespace meniscus
