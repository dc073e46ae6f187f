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
    unplaced_.push_back({fmt::format("**{} misses {}**",
                                     std::isnan(value) ? "no result" : figure(value), figure(mark)),
                         value, mark});
    return unplaced_.back().place;
}

void Study::header(const Cells& titles)
{
    ++tables_;
    text_ += '\n';
    row(titles);
    row(Cells(titles.size(), "---"));
}

void Study::row(const Cells& cells)
{
    // A row is named by its first cell, and by an angle in its second.
    const bool hasAngle = cells.size() > 1 && cells[1].ends_with("°");
    for (std::size_t column = 0; column < cells.size(); ++column)
        if (const auto miss = std::ranges::find_if(
                unplaced_, [&](const Miss& one) { return cells[column].starts_with(one.place); });
            miss != unplaced_.end())
        {
            misses_.push_back({fmt::format("table {}, row '{}{}', column {}", tables_, cells[0],
                                           hasAngle ? ", " + cells[1] : "", column + 1),
                               miss->figure, miss->mark});
            unplaced_.erase(miss);
        }
    text_ += fmt::format("| {} |\n", joined(cells, " | "));
}

std::vector<Miss> Study::misses() const
{
    std::vector<Miss> all = misses_;
    all.insert(all.end(), unplaced_.begin(), unplaced_.end());
    return all;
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
