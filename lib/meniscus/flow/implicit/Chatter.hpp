#pragma once

#include <meniscus/flow/implicit/Menisci.hpp>

#include <map>

namespace meniscus
{

/// Finds where the steps move the interface and get it nowhere, and gives it friction there.
///
/// It goes to and fro where the true curvature grows much faster than Stiffness says, as at a kink
/// in a wall. It is pushed in vain where cells cannot resolve it, as in a film or between two lines
/// that meet. Either would hold all steps down to the time in which a cell relaxes. The friction
/// holds nothing at rest, and fades as soon as the interface gets somewhere.
class Chatter
{
public:
    /// For each element, as Stiffness takes it.
    std::vector<double> frictionOf(const Menisci& menisci) const;
    /// Takes each element's displacement in the last step: as it was solved for, and as it came
    /// out. In a stall, what moves most is known to come back, however long that takes.
    void note(const Menisci& menisci, std::span<const double> meant, std::span<const double> made,
              bool isStalled);
    void forget() { cells_.clear(); }

    void keep(Archive& archive);

private:
    struct Memory
    {
        /// Running means of the size of the move that was meant, and of the move that was made.
        double effort = 0;
        double progress = 0;
        double friction = 0;
    };

    Memory recall(const Coordinates<2>& cell) const;

    std::map<Coordinates<2>, Memory> cells_;
};

} // namespace meniscus
