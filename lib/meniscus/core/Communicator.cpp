#include <meniscus/core/Communicator.hpp>
#include <meniscus/core/Error.hpp>

#include <boost/container/small_vector.hpp>
#include <mpi.h>

#include <limits>
#include <numeric>

// MPI's default error handler ends the job, so its calls return only on success.

namespace meniscus
{
namespace
{

/// Runs `communicate`, and counts it in the profile if there is one.
template <class Communicate>
void tally(Profile* profile, Profile::Traffic Profile::*kind, std::size_t bytes,
           const Communicate& communicate)
{
    if (profile == nullptr)
        return communicate();
    const Profile::Instant start = std::chrono::steady_clock::now();
    communicate();
    Profile::Traffic& traffic = profile->*kind;
    ++traffic.calls;
    traffic.bytes += double(bytes);
    traffic.seconds += secondsSince(start);
}

template <class T>
void reduce(const Communicator& ranks, std::span<T> values, MPI_Datatype type, MPI_Op operation)
{
    if (ranks.size() > 1)
        tally(ranks.profile(), &Profile::collectives, values.size_bytes(),
              [&]
              {
                  MPI_Allreduce(MPI_IN_PLACE, values.data(), int(values.size()), type, operation,
                                MPI_Comm_f2c(ranks.handle()));
              });
}

} // namespace

Communicator::Communicator(int handle) : handle_(handle)
{
    MPI_Comm_rank(MPI_Comm_f2c(handle), &rank_);
    MPI_Comm_size(MPI_Comm_f2c(handle), &size_);
}

Communicator Communicator::world()
{
    return Communicator(MPI_Comm_c2f(MPI_COMM_WORLD));
}

Communicator Communicator::self()
{
    return Communicator(MPI_Comm_c2f(MPI_COMM_SELF));
}

Communicator Communicator::profiledBy(Profile& profile) const
{
    Communicator profiled = *this;
    profiled.profile_ = &profile;
    return profiled;
}

void Communicator::sumEach(std::span<double> values) const
{
    reduce(*this, values, MPI_DOUBLE, MPI_SUM);
}

void Communicator::sumEach(std::span<float> values) const
{
    reduce(*this, values, MPI_FLOAT, MPI_SUM);
}

void Communicator::maxEach(std::span<double> values) const
{
    reduce(*this, values, MPI_DOUBLE, MPI_MAX);
}

double Communicator::sum(double value) const
{
    sumEach(std::span(&value, 1));
    return value;
}

double Communicator::max(double value) const
{
    maxEach(std::span(&value, 1));
    return value;
}

std::string Communicator::joinedText(const std::string& text) const
{
    std::vector<char> characters(text.begin(), text.end());
    gather(characters);
    return {characters.begin(), characters.end()};
}

std::vector<std::byte> Communicator::gatherBytes(std::span<const std::byte> mine, bool toAll) const
{
    MPI_Comm ranks = MPI_Comm_f2c(handle_);
    const long length = std::ssize(mine);
    std::vector<long> lengths(size_);
    tally(profile_, &Profile::collectives, sizeof(length),
          [&] { MPI_Allgather(&length, 1, MPI_LONG, lengths.data(), 1, MPI_LONG, ranks); });
    const long total = std::reduce(lengths.begin(), lengths.end());
    if (total == 0)
        return {};
    if (total > std::numeric_limits<int>::max())
        throw RunError("over 2 GiB would have to be gathered on one rank");
    const std::vector<int> counts(lengths.begin(), lengths.end());
    std::vector<int> starts(size_);
    std::exclusive_scan(counts.begin(), counts.end(), starts.begin(), 0);

    std::vector<std::byte> all(toAll || isRoot() ? total : 0);
    tally(profile_, &Profile::collectives, total,
          [&]
          {
              if (toAll)
                  MPI_Allgatherv(mine.data(), int(length), MPI_BYTE, all.data(), counts.data(),
                                 starts.data(), MPI_BYTE, ranks);
              else
                  MPI_Gatherv(mine.data(), int(length), MPI_BYTE, all.data(), counts.data(),
                              starts.data(), MPI_BYTE, 0, ranks);
          });
    return all;
}

void Communicator::swap(std::span<Parcel> parcels) const
{
    MPI_Comm ranks = MPI_Comm_f2c(handle_);
    boost::container::small_vector<MPI_Request, 16> requests;
    std::size_t bytes = 0;
    for (Parcel& parcel : parcels)
    {
        bytes += parcel.outgoing.size();
        const int length = int(parcel.outgoing.size());
        parcel.incoming.resize(parcel.expected.value_or(length));
        if (!parcel.incoming.empty())
            MPI_Irecv(parcel.incoming.data(), int(parcel.incoming.size()), MPI_BYTE, parcel.rank, 0,
                      ranks, &requests.emplace_back());
        if (length > 0)
            MPI_Isend(parcel.outgoing.data(), length, MPI_BYTE, parcel.rank, 0, ranks,
                      &requests.emplace_back());
    }
    tally(profile_, &Profile::exchanges, bytes,
          [&] { MPI_Waitall(int(requests.size()), requests.data(), MPI_STATUSES_IGNORE); });
}

} // namespace meniscus
