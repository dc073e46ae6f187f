#include <meniscus/core/Text.hpp>
#include <meniscus/io/Files.hpp>
#include <meniscus/study/Report.hpp>

#include <boost/algorithm/string/replace.hpp>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <fstream>

namespace meniscus
{

namespace
{

/// report/report.html with its scripts in it, up to its data. The build puts it together.
constexpr char pageHead[] =
#include "ReportPage.inc"
    ;
/// report/three.html with that library in it, which only a page that shows surfaces needs.
constexpr char surfaceLibrary[] =
#include "SurfaceLibrary.inc"
    ;
constexpr std::string_view dataStart = R"(<script id="data" type="application/json">)";

using Json = nlohmann::ordered_json;

/// For all runs together. With the rest of the page, that is small enough to be sent by mail.
constexpr std::size_t mostFrameBytes = 3'000'000;
constexpr std::size_t mostHistoryBytes = 1'500'000;
constexpr std::size_t mostContactBytes = 500'000;

std::string textOf(const Json& data)
{
    return data.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

/// Keeps every other sample of a list, and the last. Rows that start with the same time are one
/// sample. False if none was left out.
bool halve(Json& list)
{
    Json kept = Json::array();
    bool isKept = false;
    for (std::size_t k = 0; k < list.size(); ++k)
    {
        const Json& item = list[k];
        const auto isAtTimeOf = [&](const Json& other)
        { return item.is_array() && item[0] == other[0]; };
        if (k == 0 || !isAtTimeOf(list[k - 1]))
            isKept = !isKept;
        if (isKept || k + 1 == list.size() || isAtTimeOf(list.back()))
            kept.push_back(item);
    }
    list.swap(kept);
    return list.size() < kept.size();
}

/// `part` is a list, or has one for each of several names.
void thinToFit(Json& part, std::size_t bytes)
{
    for (bool shrinks = true; shrinks && textOf(part).size() > bytes;)
    {
        shrinks = part.is_array() && halve(part);
        if (part.is_object())
            for (Json& list : part)
                shrinks = halve(list) || shrinks;
    }
}

} // namespace

double shortened(double value)
{
    return numberIn(fmt::format("{:.7g}", value)).value_or(value);
}

void writeReport(const std::filesystem::path& folder, Json data)
{
    Json& runs = data["runs"];
    for (Json& run : runs)
    {
        thinToFit(run["frames"], mostFrameBytes / runs.size());
        thinToFit(run["history"], mostHistoryBytes / runs.size());
        thinToFit(run["contacts"], mostContactBytes / runs.size());
    }

    // Without a '<', no name can end the element that holds it.
    const std::string text = boost::replace_all_copy(textOf(data), "<", "\\u003c");
    const bool hasSurfaces = !runs.empty() && runs[0].contains("wallSurface");
    writeWholeFile(folder / "report.html",
                   std::string(pageHead)
                       .append(hasSurfaces ? surfaceLibrary : "")
                       .append(dataStart)
                       .append("\n")
                       .append(text)
                       .append("\n</script>\n<script>showReport();</script>\n</body>\n</html>\n"));
}

nlohmann::ordered_json readReport(const std::filesystem::path& folder)
{
    std::ifstream page(folder / "report.html", std::ios::binary);
    for (std::string line; std::getline(page, line);)
        if (line == dataStart && std::getline(page, line))
            if (auto data = nlohmann::ordered_json::parse(line, nullptr, false); data.is_object())
                return data;
    return nullptr;
}

} // namespace meniscus
