#include <meniscus/core/Error.hpp>
#include <meniscus/io/RawFile.hpp>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstring>

namespace meniscus
{

RawFile::RawFile(std::filesystem::path file)
    : file_(std::move(file)), descriptor_(open(file_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666))
{
    if (descriptor_ < 0)
        fail(errno);
}

RawFile::~RawFile()
{
    close(descriptor_);
}

void RawFile::fail(int cause) const
{
    throw RunError(fmt::format("cannot write {}: {}", file_.string(), std::strerror(cause)));
}

void RawFile::checkLimit(std::uint64_t length) const
{
    if (rlimit limit{}; getrlimit(RLIMIT_FSIZE, &limit) == 0 && length > limit.rlim_cur)
        fail(EFBIG);
}

void RawFile::reserve(std::uint64_t start, std::uint64_t end)
{
    // Small reservations scatter a file, which is then slow to sync and to remove. Zeros do not.
    constexpr std::uint64_t smallestReservation = 1 << 20;
    if (end - start < smallestReservation)
        return write(start, std::string(end - start, '\0'));
    int cause = EINTR;
    while (cause == EINTR)
        cause = posix_fallocate(descriptor_, off_t(start), off_t(end - start));
    // A file system that cannot reserve may still have room.
    if (cause != 0 && cause != EOPNOTSUPP && cause != EINVAL)
        fail(cause);
}

void RawFile::resize(std::uint64_t length)
{
    if (ftruncate(descriptor_, off_t(length)) != 0)
        fail(errno);
}

std::string RawFile::read(std::uint64_t start, std::size_t count) const
{
    std::string bytes(count, '\0');
    for (std::size_t done = 0; done < count;)
    {
        const ssize_t more = pread(descriptor_, &bytes[done], count - done, off_t(start + done));
        if (more == 0 || (more < 0 && errno != EINTR))
            fail(more == 0 ? EIO : errno);
        done += std::max<ssize_t>(more, 0);
    }
    return bytes;
}

void RawFile::write(std::uint64_t start, std::string_view bytes)
{
    for (std::size_t done = 0; done < bytes.size();)
    {
        const ssize_t more =
            pwrite(descriptor_, &bytes[done], bytes.size() - done, off_t(start + done));
        if (more < 0 && errno != EINTR)
            fail(errno);
        done += std::max<ssize_t>(more, 0);
    }
}

void RawFile::sync()
{
    if (fdatasync(descriptor_) != 0 && errno != EINVAL)
        fail(errno);
}

} // namespace meniscus
