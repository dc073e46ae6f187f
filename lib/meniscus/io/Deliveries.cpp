#include <meniscus/io/Deliveries.hpp>

#include <mpi.h>

namespace meniscus
{

std::vector<std::vector<double>> deliver(const Communicator& ranks,
                                         const std::vector<std::vector<double>>& outgoing)
{
    if (ranks.size() == 1)
        return outgoing;
    MPI_Comm all = MPI_Comm_f2c(ranks.handle());
    std::vector<int> sent(ranks.size());
    std::vector<int> received(ranks.size());
    for (int rank = 0; rank < ranks.size(); ++rank)
        sent[rank] = int(outgoing[rank].size());
    MPI_Alltoall(sent.data(), 1, MPI_INT, received.data(), 1, MPI_INT, all);

    // Halos travel with the tag 0.
    constexpr int tag = 1;
    std::vector<std::vector<double>> incoming(ranks.size());
    std::vector<MPI_Request> requests;
    for (int rank = 0; rank < ranks.size(); ++rank)
    {
        incoming[rank].resize(received[rank]);
        if (received[rank] > 0)
            MPI_Irecv(incoming[rank].data(), received[rank], MPI_DOUBLE, rank, tag, all,
                      &requests.emplace_back());
        if (sent[rank] > 0)
            MPI_Isend(outgoing[rank].data(), sent[rank], MPI_DOUBLE, rank, tag, all,
                      &requests.emplace_back());
    }
    MPI_Waitall(int(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
    return incoming;
}

} // namespace meniscus
