#include "CaseRun.hpp"

#include <meniscus/interface/space/Interface3D.hpp>

namespace meniscus::validation
{
std::filesystem::path caseFile(const std::string& name)
{
    const std::filesystem::path source = MENISCUS_SOURCE;
    const std::filesystem::path tutorial = source / "tutorials" / name / "caseDict";
    return exists(tutorial) ? tutorial : source / "validation" / "cases" / name;
}

double columnOf(const Simulation& run, const std::string& name)
{
    const std::vector<std::string>& names = run.outputs().columns;
    return run.measures().more.at(std::ranges::find(names, name) - names.begin());
}

CaseRun::CaseRun(const std::string& name, const Overrides& overrides, const Communicator& ranks,
                 Observer* observer, Checkpoints* checkpoints)
    : simulation_(Dictionary::read(caseFile(name), overrides), ranks, Log(nullptr, &warnings_))
{
    std::vector<Observer*> observers{this, &assessment_};
    if (observer != nullptr)
        observers.push_back(observer);
    simulation_.run(observers, nullptr, checkpoints);
}

void CaseRun::record(const Simulation& run)
{
    history_.push_back(run.measures());
    if (const Interface* interface = run.outputs().interface)
        boundsError_ = interface->largestOvershoot();
    if (const Interface3D* interface = run.outputs().interface3D)
        boundsError_ = interface->largestOvershoot();
}

double CaseRun::column(const std::string& name, std::size_t row) const
{
    const std::vector<std::string>& names = simulation_.outputs().columns;
    return history_.at(row).more.at(std::ranges::find(names, name) - names.begin());
}

const double* CaseRun::field(const std::string& name, int component) const
{
    const std::vector<OutputField>& fields = simulation_.outputs().fields;
    return fields.at(std::ranges::find(fields, name, &OutputField::name) - fields.begin())
        .components.at(component);
}

double CaseRun::meanCurvature() const
{
    const Outputs& outputs = simulation_.outputs();
    return outputs.interface != nullptr ? outputs.interface->meanCurvature()
                                        : outputs.interface3D->meanCurvature();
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
