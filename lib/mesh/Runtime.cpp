#include <meniscus/mesh/Runtime.hpp>

#include <deal.II/base/mpi.h>

#include <array>
#include <bit>
#include <chrono>
#include <cstdlib>
#include <thread>

namespace meniscus
{
namespace
{

/// Halves the start-up of a program that no launcher started: it needs no daemon and no network.
void hastenSerialStart()
{
    if (Runtime::isUnderLauncher())
        return;
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
}

} // namespace

struct Runtime::Libraries
{
    // PETSc would take our command line for its own options, so it gets none.
    std::array<char, 9> name{"meniscus"};
    std::array<char*, 2> words{name.data(), nullptr};
    int count = 1;
    char** arguments = words.data();
    dealii::Utilities::MPI::MPI_InitFinalize session{count, arguments, 1};
    MPI_Comm failures = MPI_COMM_NULL;
};

Runtime::Runtime()
{
    hastenSerialStart();
    libraries_ = std::make_unique<Libraries>();
    // PETSc may have changed the handler. With this one, MPI's calls return only on success.
    for (MPI_Comm ranks : {MPI_COMM_WORLD, MPI_COMM_SELF})
        MPI_Comm_set_errhandler(ranks, MPI_ERRORS_ARE_FATAL);
    MPI_Comm_dup(MPI_COMM_WORLD, &libraries_->failures);
}

Runtime::~Runtime()
{
    MPI_Comm_free(&libraries_->failures);
}

bool Runtime::isUnderLauncher()
{
    for (const char* sign : {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"})
        if (std::getenv(sign) != nullptr)
            return true;
    return false;
}

bool Runtime::allRanksFailed() const
{
    MPI_Request meeting = MPI_REQUEST_NULL;
    MPI_Ibarrier(libraries_->failures, &meeting);
    int met = 0;
    // Of several ranks that fail, the lowest gives up first, and ends the others before they speak.
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    const int patience = 3000 + 1500 * int(std::bit_width(unsigned(rank)));
    for (int attempt = 0; attempt < patience && met == 0; ++attempt)
    {
        MPI_Test(&meeting, &met, MPI_STATUS_IGNORE);
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    return met != 0;
}

void Runtime::abortAll(int status)
{
    MPI_Abort(MPI_COMM_WORLD, status);
    std::_Exit(status);
}

} // namespace meniscus
