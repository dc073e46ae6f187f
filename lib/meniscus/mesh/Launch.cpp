#include <meniscus/core/Text.hpp>
#include <meniscus/mesh/Launch.hpp>

#include <unistd.h>

#include <algorithm>
#include <cstdlib>

namespace meniscus
{
namespace
{

constexpr std::string_view schedulerPrefixes[] = {"SLURM_", "PMI_", "PMIX_",
                                                  "FLUX_",  "JSM_", "ALPS_"};

bool isSet(const char* name)
{
    return std::getenv(name) != nullptr;
}

std::string textOf(const char* name)
{
    const char* text = std::getenv(name);
    return text != nullptr ? text : "";
}

std::optional<double> numberOf(const char* name)
{
    return numberIn(textOf(name));
}

/// Open MPI removes it at its end. A job may be given a TMPDIR that it cannot write to.
std::string ownScratchFolder()
{
    if (isSet("OMPI_MCA_orte_tmpdir_base") || isSet("OMPI_MCA_orte_top_session_dir"))
        return "";
    for (const std::string& place : {textOf("TMPDIR"), std::string("/tmp")})
        if (std::string name = place + "/meniscus.XXXXXX";
            !place.empty() && mkdtemp(name.data()) != nullptr)
            return name;
    return "";
}

/// Returns the variables that it has removed.
std::map<std::string, std::string> hideScheduler()
{
    std::map<std::string, std::string> hidden;
    for (char** entry = environ; *entry != nullptr; ++entry)
    {
        const std::string_view text = *entry;
        const std::size_t equals = text.find('=');
        if (equals != std::string_view::npos &&
            std::ranges::any_of(schedulerPrefixes,
                                [&](std::string_view prefix) { return text.starts_with(prefix); }))
            hidden.emplace(text.substr(0, equals), text.substr(equals + 1));
    }
    for (const auto& [name, value] : hidden)
        unsetenv(name.c_str());
    return hidden;
}

} // namespace

bool hasLauncher()
{
    if (isSet("OMPI_COMM_WORLD_SIZE"))
        return true;
    // One task needs no server. That is as well: Debian's Open MPI lacks Slurm's PMI-2.
    const double stepTasks = numberOf("SLURM_STEP_NUM_TASKS").value_or(0);
    if (isSet("PMIX_RANK"))
        return stepTasks != 1 || !textOf("PMIX_NAMESPACE").starts_with("slurm.");
    return isSet("PMI_RANK") && numberOf("PMI_SIZE").value_or(stepTasks) != 1;
}

int tasksStartedWithThis()
{
    if (isSet("OMPI_COMM_WORLD_SIZE"))
        return 1;
    const bool hasPmi = isSet("PMI_SIZE");
    const double tasks = numberOf(hasPmi ? "PMI_SIZE" : "SLURM_STEP_NUM_TASKS").value_or(1);
    const double task = numberOf(hasPmi ? "PMI_RANK" : "SLURM_PROCID").value_or(0);
    return task == 0 ? int(std::clamp<double>(tasks, 1, std::numeric_limits<int>::max())) : 1;
}

void confineLauncherToThisMachine()
{
    hideScheduler();
    for (const char* marker : {"PBS_ENVIRONMENT", "PBS_JOBID", "LSB_JOBID", "SGE_ROOT"})
        unsetenv(marker);
    // Other programs may want the same cores, so ranks are not bound, and yield while they wait.
    for (const auto& [name, value] :
         std::map<std::string, std::string>{{"OMPI_ALLOW_RUN_AS_ROOT", "1"},
                                            {"OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1"},
                                            {"OMPI_MCA_rmaps_base_oversubscribe", "1"},
                                            {"OMPI_MCA_hwloc_base_binding_policy", "none"},
                                            {"OMPI_MCA_mpi_yield_when_idle", "1"},
                                            {"OMPI_MCA_plm", "isolated"},
                                            {"OMPI_MCA_pml", "ob1"},
                                            {"OMPI_MCA_btl", "self,vader"},
                                            {"OMPI_MCA_orte_execute_quiet", "1"},
                                            {"OMPI_MCA_orte_top_session_dir", ownScratchFolder()}})
        if (!value.empty())
            setenv(name.c_str(), value.c_str(), 0);
}

SerialStart::SerialStart() : hidden_(hideScheduler())
{
    // No daemon and no network halve the start-up. Open MPI's own scratch folder is common to a
    // user's jobs on a node, which then race to make and remove it.
    for (const auto& [name, value] :
         std::map<std::string, std::string>{{"OMPI_MCA_ess_singleton_isolated", "1"},
                                            {"OMPI_MCA_pml", "ob1"},
                                            {"OMPI_MCA_btl", "self"},
                                            {"OMPI_MCA_orte_top_session_dir", ownScratchFolder()}})
        if (!isSet(name.c_str()) && !value.empty())
            setenv(added_.emplace_back(name).c_str(), value.c_str(), 1);
}

SerialStart::~SerialStart()
{
    for (const std::string& name : added_)
        unsetenv(name.c_str());
    for (const auto& [name, value] : hidden_)
        setenv(name.c_str(), value.c_str(), 1);
}

} // namespace meniscus
