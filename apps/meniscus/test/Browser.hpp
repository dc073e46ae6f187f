#pragma once

#include "Checks.hpp"

#include <boost/algorithm/string/replace.hpp>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace meniscus::testing
{

/// Opens results/report.html, runs `script` after the page's own, and returns the object that it
/// calls `facts`. `graphics` are the browser's options for those.
inline nlohmann::json answerOfReport(const TemporaryFolder& folder, const std::string& script,
                                     std::string_view graphics = "--disable-gpu")
{
    constexpr std::string_view ending = R"js(
document.documentElement.textContent = JSON.stringify({ answer: facts }).replaceAll("<", "\\u003c").replaceAll(">", "\\u003e");
</script></body>)js";
    folder.write("page.html",
                 boost::replace_last_copy(folder.read("results/report.html"), "</body>",
                                          fmt::format("<script>{}{}", script, ending)));
    const std::string command =
        fmt::format("cd '{}' && chromium --headless {} --disable-quic --no-first-run "
                    "--disable-background-networking "
                    "--disable-component-update --disable-sync {} --user-data-dir=profile "
                    "--dump-dom page.html > dom 2> errors",
                    (folder / "").string(), graphics, geteuid() == 0 ? "--no-sandbox" : "");
    BOOST_REQUIRE_MESSAGE(std::system(command.c_str()) == 0, folder.read("errors"));
    const std::string dom = folder.read("dom");
    const std::size_t start = dom.find("{\"answer\"");
    BOOST_REQUIRE_MESSAGE(start != std::string::npos, "the page's scripts failed");
    return nlohmann::json::parse(dom.substr(start, dom.rfind('}') + 1 - start))["answer"];
}

} // namespace meniscus::testing
