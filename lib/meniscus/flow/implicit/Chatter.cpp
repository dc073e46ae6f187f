#include <meniscus/flow/implicit/Chatter.hpp>

namespace meniscus
{
namespace
{

/// Of the last step, in the running means.
constexpr double recentWeight = 0.3;
/// Progress over effort. A move that is undone in the next step comes to 0.18.
constexpr double leastEfficiency = 0.3;
/// In cells. A shorter move holds no step down.
constexpr double leastMove = 0.01;
/// Of the longest move in a stall. Menisci that move less are only rocked by it, and must stay free
/// to give way.
constexpr double stallingShare = 0.3;

/// Curvature for each cell moved. The least is the stiffness of a meniscus ten cells wide, and the
/// largest keeps the sharpest bend from moving further than a step allows.
constexpr double leastFriction = 0.01;
constexpr double largestFriction = 30;
/// It grows faster than it fades, so that no cycle can outlast it.
constexpr double growth = 4;
constexpr double fading = 0.4;

} // namespace

/// A cell that the interface has just entered takes after its neighbours.
auto Chatter::recall(const Coordinates<2>& cell) const -> Memory
{
    if (const auto own = cells_.find(cell); own != cells_.end())
        return own->second;
    Memory sum;
    int count = 0;
    for (const Coordinates<2>& step : Cube<2>::block)
        if (const auto near = cells_.find({cell[0] + step[0], cell[1] + step[1]});
            near != cells_.end())
        {
            const auto [effort, progress, friction] = near->second;
            sum = {sum.effort + effort, sum.progress + progress, sum.friction + friction};
            ++count;
        }
    const double share = 1.0 / std::max(count, 1);
    return {share * sum.effort, share * sum.progress, share * sum.friction};
}

std::vector<double> Chatter::frictionOf(const Menisci& menisci) const
{
    std::vector<double> frictions(menisci.elements().size());
    for (int element = 0; element < std::ssize(frictions); ++element)
        frictions[element] = recall(menisci.cellOf(element)).friction;
    return frictions;
}

void Chatter::note(const Menisci& menisci, std::span<const double> meant,
                   std::span<const double> made, bool isStalled)
{
    double longest = 0;
    for (const double move : meant)
        longest = std::max(longest, std::abs(move));
    std::vector<Memory> memories;
    for (int element = 0; element < std::ssize(meant); ++element)
    {
        Memory memory = recall(menisci.cellOf(element));
        memory.effort = std::lerp(memory.effort, std::abs(meant[element]), recentWeight);
        memory.progress = std::lerp(memory.progress, made[element], recentWeight);
        if (isStalled && std::abs(meant[element]) > stallingShare * longest)
            memory.progress = 0;
        if (std::abs(memory.progress) > leastEfficiency * memory.effort)
            memory.friction *= fading;
        else if (std::abs(meant[element]) > leastMove)
            memory.friction = std::clamp(growth * memory.friction, leastFriction, largestFriction);
        memories.push_back(memory);
    }
    cells_.clear();
    for (const Menisci::Piece& piece : menisci.pieces())
        if (const std::optional<int> element = menisci.elementAt(piece.cell))
            cells_[piece.cell] = memories[*element];
}

void Chatter::keep(Archive& archive)
{
    const std::string name = "tension.chatter";
    constexpr std::size_t numbersInCell = 5;
    std::vector<double> numbers;
    for (const auto& [cell, memory] : cells_)
        numbers.insert(numbers.end(), {double(cell[0]), double(cell[1]), memory.effort,
                                       memory.progress, memory.friction});
    archive.keep(name, numbers);
    if (numbers.size() % numbersInCell != 0)
        archive.refuse(name);
    for (std::size_t k = 0; archive.isLoading() && k < numbers.size(); k += numbersInCell)
        cells_[{archive.converted<int>(numbers[k], name),
                archive.converted<int>(numbers[k + 1], name)}] = {numbers[k + 2], numbers[k + 3],
                                                                  numbers[k + 4]};
}

} // namespace meniscus
