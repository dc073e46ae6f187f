#include "UserRun.hpp"

#include <meniscus/core/Text.hpp>

#include <nlohmann/json.hpp>

namespace meniscus::validation
{

UserRun::UserRun(const std::string& name, const Overrides& overrides, int ranks,
                 const std::string& program)
{
    std::vector<std::string> arguments{"run",     caseFile(name), "-o",
                                       "results", "--overwrite",  "--profile"};
    for (const std::string& change : overrides)
        arguments.insert(arguments.end(), {"--set", change});
    if (ranks > 1)
        arguments.insert(arguments.end(), {"-j", std::to_string(ranks)});
    // Else the time would count the removal of the run before.
    std::filesystem::remove_all(workFolder() / "results");
    execution = execute(program, arguments);
    const auto summary = nlohmann::json::parse(readTextFile(workFolder() / "results/summary.json"));
    loopSeconds = summary["loopSeconds"];
    steps = summary["steps"];
    cells = summary["cells"];
}

double UserRun::iterationsFor(const std::string& field) const
{
    const std::string& text = execution.output;
    const std::size_t row = text.find("equation for " + field, text.find("\n  steps "));
    const std::size_t end = text.find(" iterations each", row);
    if (end == std::string::npos)
        throw RunError("the profile has no iterations for " + field);
    return std::stod(text.substr(text.rfind(' ', end - 1)));
}

} // namespace meniscus::validation
