#pragma once

#include <meniscus/core/Profile.hpp>

#include <cstddef>
#include <cstring>
#include <optional>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

namespace meniscus
{

/// The ranks that share a case. Every operation but the accessors is collective, and costs
/// nothing on one rank.
class Communicator
{
public:
    /// All ranks of the program, and this rank alone. Both need a live Runtime.
    static Communicator world();
    static Communicator self();

    int rank() const { return rank_; }
    int size() const { return size_; }
    bool isRoot() const { return rank_ == 0; }
    /// Pass this to MPI_Comm_f2c for the MPI_Comm.
    int handle() const { return handle_; }

    /// The same ranks, recording into `profile`, which must outlive every copy.
    Communicator profiledBy(Profile& profile) const;
    /// Null unless the run is profiled.
    Profile* profile() const { return profile_; }
    [[nodiscard]] Profile::Timer time(std::string_view task) const { return {profile_, task}; }

    void sumEach(std::span<double> values) const;
    void sumEach(std::span<float> values) const;
    void maxEach(std::span<double> values) const;

    double sum(double value) const;
    double max(double value) const;
    double min(double value) const { return -max(-value); }
    bool any(bool value) const { return max(value ? 1 : 0) > 0; }

    /// Replaces `items` by the items of all ranks, in rank order: on every rank, or on the root
    /// alone, leaving the others empty.
    template <class T>
    void gather(std::vector<T>& items, bool toAll = true) const
    {
        static_assert(std::is_trivially_copyable_v<T>);
        if (size_ == 1)
            return;
        const std::vector<std::byte> all = gatherBytes(std::as_bytes(std::span(items)), toAll);
        items.resize(all.size() / sizeof(T));
        if (!all.empty())
            std::memcpy(static_cast<void*>(items.data()), all.data(), all.size());
    }

    /// The ranks' texts, one after the other.
    std::string joinedText(const std::string& text) const;

    /// Bytes that go to another rank, and room for those from it.
    struct Parcel
    {
        int rank = 0;
        std::vector<std::byte> outgoing{};
        std::vector<std::byte> incoming{};
        /// By default, as many as go.
        std::optional<std::size_t> expected{};
    };
    void swap(std::span<Parcel> parcels) const;

private:
    explicit Communicator(int handle);
    std::vector<std::byte> gatherBytes(std::span<const std::byte> mine, bool toAll) const;

    int handle_;
    int rank_ = 0;
    int size_ = 1;
    Profile* profile_ = nullptr;
};

} // namespace meniscus
