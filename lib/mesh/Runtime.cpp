#include <meniscus/mesh/Runtime.hpp>

#include <deal.II/base/mpi.h>

#include <array>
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
    for (int attempt = 0; attempt < 3000 && met == 0; ++attempt)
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
