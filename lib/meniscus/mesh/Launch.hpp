#pragma once

#include <map>
#include <string>
#include <vector>

namespace meniscus
{

/// Whether the environment is that of a rank, which MPI can join to the others.
bool hasLauncher();

/// How many processes the launcher or the scheduler says that it started, if this is the first of
/// them; otherwise 1.
int tasksStartedWithThis();

/// Sets the environment for a launcher that this process is about to become: its ranks start on
/// this machine whatever a scheduler offers, and it says nothing itself.
void confineLauncherToThisMachine();

/// While it lives, MPI starts as one rank that stands alone. Open MPI takes a scheduler's variables
/// for the promise of a server, and aborts when there is none, so they are hidden until then.
class SerialStart
{
public:
    SerialStart();
    ~SerialStart();
    SerialStart(const SerialStart&) = delete;
    SerialStart& operator=(const SerialStart&) = delete;

private:
    std::map<std::string, std::string> hidden_;
    std::vector<std::string> added_;
};

} // namespace meniscus
