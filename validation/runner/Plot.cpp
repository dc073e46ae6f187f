#include "Plot.hpp"

#include <meniscus/io/Files.hpp>

#include <boost/algorithm/string/replace.hpp>
#include <fmt/core.h>

namespace meniscus::validation
{

namespace
{

std::string quoted(const std::string& text)
{
    return fmt::format("'{}'", boost::replace_all_copy(text, "'", "''"));
}

std::string styleOf(const Curve& curve, int& nextColour)
{
    // Okabe and Ito's colours, which the colour-blind can tell apart.
    constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                 "#e69f00", "#56b4e9", "#666666"};
    constexpr std::array markers{7, 9, 5, 13, 11, 6, 4};
    if (curve.style == Curve::Style::exact)
        return "lines lc 'black' lw 1 dt (5,4)";
    if (curve.style == Curve::Style::wall)
        return "lines lc '#888888' lw 2";
    const std::size_t n = (curve.colour >= 0 ? curve.colour : nextColour++) % colours.size();
    if (curve.style == Curve::Style::line)
        return fmt::format("lines lc '{}' lw 1.6", colours[n]);
    return fmt::format("{} lc '{}' lw 1.4 pt {} ps 1.1",
                       curve.style == Curve::Style::points ? "points" : "linespoints", colours[n],
                       markers[n]);
}

std::string commandsFor(const Panel& panel)
{
    const bool isLog = panel.axes == Panel::Axes::logY || panel.axes == Panel::Axes::logLog;
    std::string plots;
    std::string data;
    int nextColour = 0;
    for (const Curve& curve : panel.curves)
    {
        std::string rows;
        for (std::size_t i = 0; i < std::min(curve.x.size(), curve.y.size()); ++i)
            if (std::isfinite(curve.x[i] + curve.y[i]) && (!isLog || curve.y[i] > 0))
                rows += fmt::format("{:.8g} {:.8g}\n", curve.x[i], curve.y[i]);
            else if (!rows.empty())
                rows += "\n";
        const std::string style = styleOf(curve, nextColour);
        if (rows.empty())
            continue;
        plots += fmt::format("{} '-' with {} title {}", plots.empty() ? "plot" : ",", style,
                             quoted(curve.label));
        data += rows + "e\n";
    }
    if (plots.empty())
        return "set multiplot next\n";
    return fmt::format(
        "set title {}\nset xlabel {}\nset ylabel {}\nunset logscale\nset format "
        "'%g'\nset autoscale\nset xtics autofreq\nset ytics autofreq\n"
        "set size noratio\nset grid lc '#cccccc'\nset key below height 1 Left reverse "
        "samplen 2 font ',9'\n{}{}{}{}\n{}\n{}",
        quoted(panel.title), quoted(panel.xLabel), quoted(panel.yLabel),
        isLog ? "set logscale y\nset format y '%.0e'\n" : "",
        panel.axes == Panel::Axes::logLog ? "set logscale x\n" : "",
        panel.axes == Panel::Axes::toScale ? "set size ratio -1\nunset grid\n" : "", panel.settings,
        plots, data);
}

} // namespace

void Panel::addPaths(const Record& record, const std::string& name, Curve::Style style,
                     const std::string& label)
{
    curves.push_back({label, record.series(name + ".x"), record.series(name + ".y"), style});
}

void Panel::addShapes(const Record& record, const std::string& label)
{
    if (curves.empty())
        addPaths(record, "walls", Curve::Style::wall);
    addPaths(record, "interface", Curve::Style::line, label);
    addPaths(record, "exact", Curve::Style::exact);
}

void drawPanels(const std::filesystem::path& file, const std::vector<Panel>& panels, int columns)
{
    const int rows = (int(panels.size()) + columns - 1) / columns;
    const int width = std::min(560, 1260 / columns);
    std::string script =
        fmt::format("set terminal pngcairo size {},{} font 'sans,10' noenhanced\nset encoding "
                    "utf8\nset output {}\nset multiplot layout {},{}\n",
                    width * columns, 390 * rows, quoted(file.string()), rows, columns);
    for (const Panel& panel : panels)
        script += commandsFor(panel);
    create_directories(file.parent_path());
    std::FILE* gnuplot = popen("gnuplot", "w");
    if (gnuplot == nullptr || std::fputs(script.append("unset multiplot\n").c_str(), gnuplot) < 0 ||
        pclose(gnuplot) != 0)
        throw RunError("gnuplot could not draw " + file.string());
}

} // namespace meniscus::validation
