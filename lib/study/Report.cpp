#include <meniscus/io/Files.hpp>
#include <meniscus/study/Report.hpp>

#include <boost/algorithm/string/replace.hpp>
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
constexpr std::string_view dataStart = R"(<script id="data" type="application/json">)";

} // namespace

void writeReport(const std::filesystem::path& folder, const nlohmann::ordered_json& data)
{
    // Without a '<', no name can end the element that holds it.
    const std::string text = boost::replace_all_copy(
        data.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace), "<", "\\u003c");
    writeWholeFile(folder / "report.html",
                   std::string(pageHead).append(dataStart).append("\n").append(text).append(
                       "\n</script>\n<script>showReport();</script>\n</body>\n</html>\n"));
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
