#include <meniscus/core/Text.hpp>
#include <meniscus/study/Findings.hpp>

#include <boost/math/statistics/linear_regression.hpp>

#include <map>
#include <numeric>

namespace meniscus
{

namespace
{

using Json = nlohmann::ordered_json;
using Best = Table::Column::Best;

Table::Cell cellOf(const std::optional<double>& number)
{
    return number && std::isfinite(*number) ? Table::Cell(*number) : Table::Cell();
}

std::vector<std::string> allBut(std::vector<std::string> words, std::optional<std::size_t> place)
{
    if (place)
        words.erase(words.begin() + std::ptrdiff_t(*place));
    return words;
}

Table tableWith(std::string title, const std::vector<std::string>& keys,
                const std::vector<Table::Column>& more)
{
    Table table{std::move(title)};
    for (const std::string& key : keys)
        table.columns.push_back({key});
    table.columns.insert(table.columns.end(), more.begin(), more.end());
    return table;
}

} // namespace

double observedOrder(std::span<const double> spacings, std::span<const double> errors)
{
    std::vector<double> x;
    std::vector<double> y;
    for (std::size_t i = 0; i < errors.size(); ++i)
    {
        x.push_back(std::log(spacings[i]));
        y.push_back(std::log(errors[i]));
    }
    if (x.empty() || std::ranges::min(x) == std::ranges::max(x) ||
        !std::isfinite(std::reduce(x.begin(), x.end()) + std::reduce(y.begin(), y.end())))
        return std::numeric_limits<double>::quiet_NaN();
    return boost::math::statistics::simple_ordinary_least_squares(x, y).second;
}

bool hasFinished(const Json& summary)
{
    const Json status = summary.contains("status") ? summary["status"] : Json();
    return status == "endTime" || status == "steady" || status == "maxSteps";
}

Findings::Findings(const Sweep& sweep, std::vector<Json> summaries,
                   const std::vector<bool>& averaged)
    : sweep_(sweep), summaries_(std::move(summaries))
{
    for (std::size_t a = 0; a < averaged.size(); ++a)
        (averaged[a] ? averagedKeys_ : keptKeys_).push_back(sweep.axes()[a].key);
    std::map<std::vector<std::string>, std::size_t> places;
    for (std::size_t run = 0; run < sweep.size(); ++run)
    {
        std::vector<std::string> kept;
        for (std::size_t a = 0; const std::string& value : sweep.valuesOf(run))
            if (!averaged[a++])
                kept.push_back(value);
        const auto [place, isNew] = places.emplace(kept, groups_.size());
        if (isNew)
            groups_.push_back({kept});
        ++groups_[place->second].size;
        if (hasFinished(summaries_[run]))
            groups_[place->second].finished.push_back(run);
    }
    gridAxis_ = findGridAxis();
}

std::vector<double> Findings::numbersOf(const Group& group, const std::string& name) const
{
    std::vector<double> numbers;
    for (const std::size_t run : group.finished)
        if (summaries_[run].contains(name) && summaries_[run][name].is_number())
            numbers.push_back(std::abs(summaries_[run][name].get<double>()));
    return numbers;
}

std::optional<double> Findings::meanOf(const Group& group, const std::string& name) const
{
    const std::vector<double> numbers = numbersOf(group, name);
    if (numbers.empty())
        return std::nullopt;
    return std::reduce(numbers.begin(), numbers.end()) / double(numbers.size());
}

auto Findings::seriesAlong(std::optional<std::size_t> axis) const
    -> std::vector<std::vector<const Group*>>
{
    std::map<std::vector<std::string>, std::size_t> places;
    std::vector<std::vector<const Group*>> series;
    for (const Group& group : groups_)
    {
        const std::size_t place =
            places.emplace(allBut(group.values, axis), series.size()).first->second;
        series.resize(places.size());
        series[place].push_back(&group);
    }
    return series;
}

/// Relative. Means that differ by less are equal but for rounding.
constexpr double leastDifference = 1e-9;

/// A key that changes the spacing alone scales the case; a grid's also changes the count of cells.
std::optional<std::size_t> Findings::findGridAxis() const
{
    for (std::size_t axis = 0; axis < keptKeys_.size(); ++axis)
        for (std::vector<const Group*>& groups : seriesAlong(axis))
        {
            std::erase_if(groups, [](const Group* group) { return group->finished.empty(); });
            const auto differs = [&](const std::string& name)
            {
                return std::abs(meanOf(*groups.front(), name).value_or(1) /
                                    meanOf(*groups.back(), name).value_or(1) -
                                1) > leastDifference;
            };
            if (!groups.empty() && differs("spacing") && differs("cells"))
                return axis;
        }
    return std::nullopt;
}

Table Findings::runs() const
{
    std::vector<std::string> keys;
    for (const Axis& axis : sweep_.axes())
        keys.push_back(axis.key);
    Table table = tableWith("Runs", keys,
                            {{"folder"},
                             {"status"},
                             {"time", "{:.4g}"},
                             {"steps", "{:.0f}"},
                             {"cells", "{:.0f}"},
                             {"spacing"},
                             {"radiusError", "{:.2e}", Best::least},
                             {"shapeError", "{:.2e}", Best::least},
                             {"maxCa", "{:.1e}", Best::least},
                             {"volumeDrift", "{:.1e}", Best::least},
                             {"loopSeconds", "{:.3g}", Best::least},
                             {"volume"},
                             {"meanCurvature", "{:.6g}"},
                             {"knownSolution"},
                             {"failure"},
                             {"fittedRadiusError", "{:.2e}", Best::least}});
    for (std::size_t run = 0; run < sweep_.size(); ++run)
    {
        const std::vector<std::string> values = sweep_.valuesOf(run);
        auto& row = table.rows.emplace_back(values.begin(), values.end());
        for (const Table::Column& column : std::span(table.columns).subspan(keys.size()))
        {
            const Json value = summaries_[run].value(column.name, Json());
            row.push_back(value.is_number()   ? Table::Cell(value.get<double>())
                          : value.is_string() ? Table::Cell(value.get<std::string>())
                                              : Table::Cell());
        }
    }
    return table;
}

Table Findings::averages() const
{
    if (averagedKeys_.empty())
        return {};
    Table table = tableWith("Means over " + joined(averagedKeys_), keptKeys_,
                            {{"runs", "{:.0f}"},
                             {"finished", "{:.0f}"},
                             {"radiusError", "{:.2e}", Best::least},
                             {"shapeError", "{:.2e}", Best::least},
                             {"maxCa", "{:.1e}", Best::least},
                             {"volumeDrift", "{:.1e}", Best::least},
                             {"loopSeconds", "{:.3g}", Best::least},
                             {"worstRadiusError", "{:.2e}", Best::least},
                             {"fittedRadiusError", "{:.2e}", Best::least}});
    for (const Group& group : groups_)
    {
        auto& row = table.rows.emplace_back(group.values.begin(), group.values.end());
        row.insert(row.end(), {double(group.size), double(group.finished.size())});
        while (table.columns[row.size()].name != "worstRadiusError")
            row.push_back(cellOf(meanOf(group, table.columns[row.size()].name)));
        const std::vector<double> errors = numbersOf(group, "radiusError");
        row.push_back(errors.empty() ? Table::Cell() : std::ranges::max(errors));
        row.push_back(cellOf(meanOf(group, "fittedRadiusError")));
    }
    return table;
}

Table Findings::orders() const
{
    if (!gridAxis_)
        return {};
    Table table =
        tableWith("Observed orders over " + keptKeys_[*gridAxis_], allBut(keptKeys_, gridAxis_),
                  {{"radiusErrorOrder", "{:.2f}", Best::most},
                   {"shapeErrorOrder", "{:.2f}", Best::most},
                   {"fittedRadiusErrorOrder", "{:.2f}", Best::most}});
    bool hasOrder = false;
    for (const std::vector<const Group*>& groups : seriesAlong(gridAxis_))
    {
        const std::vector<std::string> values = allBut(groups[0]->values, gridAxis_);
        auto& row = table.rows.emplace_back(values.begin(), values.end());
        for (const char* name : {"radiusError", "shapeError", "fittedRadiusError"})
        {
            std::vector<double> spacings;
            std::vector<double> errors;
            for (const Group* group : groups)
                if (const std::optional<double> error = meanOf(*group, name))
                {
                    errors.push_back(*error);
                    spacings.push_back(meanOf(*group, "spacing").value_or(0));
                }
            row.push_back(cellOf(observedOrder(spacings, errors)));
            hasOrder = hasOrder || row.back().index() != 0;
        }
    }
    return hasOrder ? table : Table{};
}

Json Findings::series() const
{
    // Without grids, the values of the first key are what is compared.
    const bool joinsLast = !gridAxis_ && keptKeys_.size() > 1;
    const std::optional<std::size_t> axis =
        joinsLast ? std::optional(keptKeys_.size() - 1) : gridAxis_;
    Json all = Json::array();
    for (const std::vector<const Group*>& groups : seriesAlong(axis))
    {
        Json points = Json::array();
        for (const Group* group : groups)
        {
            Json& point = points.emplace_back(Json{{"label", joined(group->values)}});
            for (const char* name :
                 {"spacing", "loopSeconds", "radiusError", "fittedRadiusError", "shapeError"})
                if (const std::optional<double> mean = meanOf(*group, name))
                    point[name] = *mean;
        }
        all.push_back({{"label", joined(allBut(groups[0]->values, axis))},
                       {"isRefinement", gridAxis_.has_value()},
                       {"points", points}});
    }
    return all;
}

} // namespace meniscus
