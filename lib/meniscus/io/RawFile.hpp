#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

namespace meniscus
{

/// Direct access to a file that a library writes too, for what that leaves out. Every error is
/// checked, and throws RunError with its cause.
class RawFile
{
public:
    /// Makes the file if there is none.
    explicit RawFile(std::filesystem::path file);
    ~RawFile();
    RawFile(const RawFile&) = delete;
    RawFile& operator=(const RawFile&) = delete;

    /// Fails as a write would if this process may not have so long a file.
    void checkLimit(std::uint64_t length) const;
    /// Takes the room on the disk from `start` up to `end`, where nothing is written yet.
    void reserve(std::uint64_t start, std::uint64_t end);
    void resize(std::uint64_t length);
    std::string read(std::uint64_t start, std::size_t count) const;
    void write(std::uint64_t start, std::string_view bytes);
    /// Waits until all that this machine has written to the file is on the disk.
    void sync();

private:
    [[noreturn]] void fail(int cause) const;

    std::filesystem::path file_;
    int descriptor_;
};

} // namespace meniscus
