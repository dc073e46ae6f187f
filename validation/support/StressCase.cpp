#include "StressCase.hpp"
#include "GeneratedFiles.hpp"
#include "StressAuthor.hpp"
#include "StressWatch.hpp"

#include <meniscus/core/Registry.hpp>
#include <meniscus/wetting/Wetting.hpp>

#include <fmt/core.h>

namespace meniscus::validation
{
namespace
{

std::string anyOf(std::string_view family, Dice& dice)
{
    std::vector<std::string> names;
    for (const auto& [name, strategy] : catalogue().find(family)->second)
        names.push_back(name);
    return dice.among(names);
}

} // namespace

StressCase::StressCase(std::uint64_t seed, bool hasOtherStrategies, bool hasLevels)
    : mayFail(hasOtherStrategies)
{
    Dice dice(seed);
    drawInPlane(*this, dice, seed, hasLevels);
    if (!hasOtherStrategies)
        return;
    const std::string model = anyOf(WettingModel::family, dice);
    const WettingModel::Factory& factory =
        factoryOf<WettingModel>(catalogue().at("wetting").at(model));
    std::string interface = anyOf(InterfaceScheme::family, dice);
    if (interface == "THINC" && factory.needsSharpInterface)
        interface = "plic";
    const std::string flux =
        dice.chance(0.5) ? std::string(factory.cutCellFlux) : anyOf(CutCellFlux::family, dice);
    const std::string normal = anyOf(NormalScheme::family, dice);
    keepsVolume = flux != "uncorrected" && flux != "ignoreSolid";
    text += fmt::format("schemes {{ wetting {}; interface {}; cutCellFlux {}; normal {}; }}\n",
                        model, interface, flux, normal);
    text += fmt::format("solvers {{ \"p|U\" {{ backend {}; }} }}\n", anyOf("backend", dice));
    if (!factory.worksOnSides && text.find("solid1 ") == std::string::npos)
        text += "solids { outside { shape circle; centre (1e3 1e3); radius 1; } }\n";
    if (!factory.worksOnSolids)
        for (int k = 1; text.find(fmt::format("solid{} ", k)) != std::string::npos; ++k)
            text += fmt::format("solids {{ solid{} {{ wetting embedded; }} }}\n", k);
}

StressCase StressCase::inSpace(std::uint64_t seed)
{
    StressCase drawn;
    Dice dice(seed);
    drawInSpace(drawn, dice);
    return drawn;
}

std::string StressCase::asFile() const
{
    return keepInBuildFolder(text, "");
}

std::string StressCase::fault(const Communicator& ranks) const
{
    StressWatch watch;
    try
    {
        Simulation(Dictionary::parse(text), ranks).run({&watch});
    }
    catch (const InputError& error)
    {
        return std::string("refused: ") + error.what();
    }
    catch (const RunError& error)
    {
        return mayFail ? "" : error.what();
    }
    return watch.fault(!mayFail, keepsVolume);
}

} // namespace meniscus::validation
