#include "KnownMisses.hpp"

#include <meniscus/core/Text.hpp>
#include <meniscus/io/Files.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace meniscus::validation
{

KnownMisses::KnownMisses(std::filesystem::path file, std::string form)
    : file_(std::move(file)), form_(std::move(form))
{
    nlohmann::json::parse(readTextFile(file_)).get_to(figures_);
    figures_.try_emplace(form_);
}

std::string KnownMisses::complaint(const std::string& study, const Miss& miss) const
{
    const auto& studies = figures_.at(form_);
    const std::string text =
        fmt::format("{}, {}: {:.3g} misses {:.3g}", study, miss.place, miss.figure, miss.mark);
    if (!studies.contains(study) || !studies.at(study).contains(miss.place))
        return text + ", which is new";
    const double known = studies.at(study).at(miss.place);
    const bool isNoWorse =
        known > miss.mark ? miss.figure <= slack * known : miss.figure >= known / slack;
    return isNoWorse ? "" : fmt::format("{}, and was {:.3g}", text, known);
}

void KnownMisses::record(const std::string& study, const std::vector<Miss>& misses)
{
    auto& studies = figures_[form_];
    studies.erase(study);
    // A run that gave no figure is never excused.
    for (const Miss& miss : misses)
        if (std::isfinite(miss.figure))
            studies[study][miss.place] = numberIn(fmt::format("{:.3g}", miss.figure)).value_or(0);
    writeWholeFile(file_, nlohmann::json(figures_).dump(2) + "\n");
}

} // namespace meniscus::validation
