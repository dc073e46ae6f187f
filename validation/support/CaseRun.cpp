#include "CaseRun.hpp"

#include <meniscus/mesh/ShapeTiles.hpp>

#include <fmt/core.h>

namespace meniscus::validation
{
namespace
{

std::filesystem::path fileOf(const std::string& name)
{
    const std::filesystem::path source = MENISCUS_SOURCE;
    const std::filesystem::path tutorial = source / "tutorials" / name / "caseDict";
    return exists(tutorial) ? tutorial : source / "validation" / "cases" / name;
}

} // namespace

CaseRun::CaseRun(const std::string& name, const Overrides& overrides, const Communicator& ranks)
    : simulation_(Dictionary::read(fileOf(name), overrides), ranks, Log(nullptr, &warnings_))
{
    simulation_.run({this});
}

void CaseRun::record(const Simulation& run)
{
    history_.push_back(run.measures());
    if (const Interface* interface = run.outputs().interface)
    {
        const auto [least, most] = range(interface->alpha().field);
        boundsError_ = std::max({boundsError_, -least, most - 1});
    }
}

double CaseRun::column(const std::string& name) const
{
    const std::vector<std::string>& names = simulation_.outputs().columns;
    return last().more.at(std::ranges::find(names, name) - names.begin());
}

const double* CaseRun::field(const std::string& name, int component) const
{
    const std::vector<OutputField>& fields = simulation_.outputs().fields;
    return fields.at(std::ranges::find(fields, name, &OutputField::name) - fields.begin())
        .components.at(component);
}

double CaseRun::shapeError(const Point& centre, double radius, bool interfaceOnly) const
{
    const auto disc =
        Shape::read(Dictionary::parse(fmt::format("shape circle; centre ({} {}); radius {};",
                                                  centre[0], centre[1], radius)),
                    mesh().spacing());
    ShapeStack stack;
    stack.lay(*disc);
    ShapeTiles tiles(stack, mesh().grid());
    const VolumeFraction& alpha = simulation_.outputs().interface->alpha();

    std::array<double, 2> sumAndCount{};
    mesh().forEachCell(
        [&](Index cell)
        {
            const double exact = tiles.inside(mesh().layout().coordinates(cell))
                                     .mean(std::array{0.0, 1.0}, alpha.polygon(cell),
                                           mesh().centre(cell), mesh().spacing());
            sumAndCount[0] += square((alpha[cell] - exact) * mesh().fraction()[cell]);
            // Wisps must not water the mean down, so only the exact interface's cells are counted.
            sumAndCount[1] += exact > 0 && exact < 1 ? 1 : 0;
        });
    mesh().ranks().sumEach(sumAndCount);
    return std::sqrt(sumAndCount[0] / (interfaceOnly ? sumAndCount[1] : mesh().grid().cellCount()));
}

double CaseRun::largestDrift() const
{
    double largest = 0;
    for (const Measures& row : history_)
        largest = std::max(largest, std::abs(row.volumeDrift));
    return largest;
}

double CaseRun::largestCa(double from, double to) const
{
    double largest = 0;
    const auto rows = double(history_.size());
    for (auto i = std::size_t(from * rows); i < std::size_t(to * rows); ++i)
        largest = std::max(largest, history_[i].maxCa);
    return largest;
}

} // namespace meniscus::validation
