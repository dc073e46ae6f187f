#pragma once

#include "CaseRun.hpp"

#include <fmt/core.h>

namespace meniscus::validation
{

/// What any run takes for its libraries.
constexpr double bytesOfAnyRun = 180e6;

/// The user's programs for the peers' cases. Any may be empty.
struct Peers
{
    /// Another `meniscus`.
    std::string otherBuild;
    std::string basiliskSplash;
    std::string basiliskDrop;
    std::string basiliskBubble;
    std::string quadtreeSplash;
    std::string quadtreeDrop;
    std::string huang;
    std::string basiliskSpace;
    /// Whether Gerris and interFoam run on 256² cells too.
    bool onFineGrid = false;
    /// How often two runs that are set against each other take turns.
    int turns = 3;
};

/// Writes figures beside their marks, and remembers whether any missed.
class Marks
{
public:
    std::string atLeast(double figure, double mark) { return judged(figure, mark, figure >= mark); }
    std::string atMost(double figure, double mark) { return judged(figure, mark, figure <= mark); }
    bool areMet() const { return areMet_; }

private:
    std::string judged(double figure, double mark, bool passes)
    {
        areMet_ = areMet_ && passes;
        return passes ? fmt::format("{:.3g}", figure)
                      : fmt::format("**{:.3g} misses {:.3g}**", figure, mark);
    }

    bool areMet_ = true;
};

void printHeader(const std::vector<std::string>& titles);
void printRow(const std::vector<std::string>& cells);

/// The 60 degree drop. If `isHeld`, its step is no longer than the explicit capillary limit.
Overrides dropOn(int cells, double endTime, bool isHeld);

// Each prints a table.
void timeSuite(const Peers& peers, Marks& marks);
void timeOthers(const Peers& peers, Marks& marks);
void measureSplash(const Peers& peers, Marks& marks);
void measureLevels(const Peers& peers, Marks& marks);
void measureSpace(const Peers& peers, Marks& marks);
void compareWithPeers(const Peers& peers, Marks& marks);
void compareWithPackages(const Peers& peers);
void measureScale(Marks& marks);
void measureTraffic();
void compareCosts(Marks& marks);

} // namespace meniscus::validation
