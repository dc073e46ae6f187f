#pragma once

#include "Record.hpp"

#include <filesystem>

namespace meniscus::validation
{

struct Curve
{
    enum class Style
    {
        line,
        points,
        marked,
        exact,
        wall
    };

    std::string label;
    /// Not a number makes a gap.
    Numbers x;
    Numbers y;
    Style style = Style::line;
    /// Curves take the next colour, unless they name one.
    int colour = -1;
};

struct Panel
{
    enum class Axes
    {
        linear,
        logY,
        logLog,
        toScale
    };

    std::string title;
    std::string xLabel;
    std::string yLabel;
    Axes axes = Axes::linear;
    std::vector<Curve> curves{};
    /// More commands for gnuplot, such as ranges.
    std::string settings{};

    /// The paths that Record::addSegments has stored.
    void addPaths(const Record& record, const std::string& name, Curve::Style style,
                  const std::string& label = "");
    /// A run's final interface, with its exact shape and its walls.
    void addShapes(const Record& record, const std::string& label);
};

/// Writes a PNG file with gnuplot. Throws RunError.
void drawPanels(const std::filesystem::path& file, const std::vector<Panel>& panels, int columns);

} // namespace meniscus::validation
