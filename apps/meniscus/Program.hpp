#pragma once

namespace meniscus
{

/// The whole command line of `meniscus`, with whatever strategies this program has registered.
/// Returns the exit status.
int runProgram(int argc, char** argv);

} // namespace meniscus
