#include "Study.hpp"

#include <meniscus/core/Text.hpp>

namespace meniscus::validation
{

Value Study::valueOf(std::string_view name) const
{
    const std::optional<Value> reduced =
        isQuick_ ? marks_.optionalSection("quick").find(Key{name}) : std::nullopt;
    return reduced ? *reduced : marks_[Key{name}];
}

Numbers Study::marks(std::string_view name) const
{
    Numbers numbers;
    for (const Value& item : valueOf(name).list())
        numbers.push_back(item.isNumber() ? item.number()
                                          : std::numeric_limits<double>::quiet_NaN());
    return numbers;
}

Study::Cells Study::words(std::string_view name) const
{
    Cells words;
    for (const Value& item : valueOf(name).list())
        words.push_back(item.text());
    return words;
}

std::string Study::judged(double value, bool passes, double mark)
{
    if (passes)
        return figure(value);
    ++misses_;
    return fmt::format("**{} misses {}**", std::isnan(value) ? "no result" : figure(value),
                       figure(mark));
}

void Study::header(const Cells& titles)
{
    text_ += '\n';
    row(titles);
    row(Cells(titles.size(), "---"));
}

void Study::row(const Cells& cells)
{
    text_ += fmt::format("| {} |\n", joined(cells, " | "));
}

void Study::plot(const std::string& name, const std::vector<Panel>& panels, int columns)
{
    if (!pageFolder_)
        return;
    drawPanels(*pageFolder_ / "plots" / (name + ".png"), panels, columns);
    text_ += fmt::format("\n![{}](plots/{}.png)\n", panels.at(0).title, name);
}

std::string figure(double value)
{
    if (std::isnan(value))
        return "";
    return std::abs(value) >= 0.1 || value == 0 ? fmt::format("{:.4g}", value)
                                                : fmt::format("{:.1e}", value);
}

std::string degrees(double angle)
{
    return fmt::format("{:g}°", angle);
}

Study::Cells titled(Study::Cells first, const Numbers& values, const std::string& suffix)
{
    for (const double value : values)
        first.push_back(fmt::format("{:g}{}", value, suffix));
    return first;
}

} // namespace meniscus::validation
