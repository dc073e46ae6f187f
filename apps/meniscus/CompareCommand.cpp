#include "Commands.hpp"

#include <meniscus/core/Error.hpp>
#include <meniscus/mesh/Runtime.hpp>

#include <unistd.h>

#include <iostream>

namespace meniscus
{

ExitStatus compareCommand(const CaseOptions& options, ComparisonPlan plan)
{
    if (Runtime::isUnderLauncher())
        throw InputError({"compare"},
                         "it starts its own processes, so run it without mpirun; -j says how many");
    plan.caseFile = options.file();
    plan.overrides = options.overrides;
    plan.folder = options.folder();
    plan.title = options.title();
    plan.overwrite = options.overwrite;
    plan.resume = options.resume;
    ProgressBar progress(std::cout, isatty(STDOUT_FILENO) != 0);
    const Log log(options.quiet ? nullptr : &std::cout, &std::cerr);
    if (compare(plan, log, options.quiet ? nullptr : &progress) == 0)
        throw RunError("every run failed");
    return done;
}

} // namespace meniscus
