#pragma once

#include <meniscus/flow/Outputs.hpp>

#include <filesystem>

namespace meniscus
{

/// Writes `fields.pvd`, a series of images of the cells, and `interface.pvd`, a series of the
/// interface and the solids' walls as lines.
class VtkSeries
{
public:
    explicit VtkSeries(std::filesystem::path folder) : folder_(std::move(folder)) {}

    /// Collective.
    void write(const Outputs& outputs, double time);

private:
    void writeList(std::string_view name, std::string_view extension) const;

    std::filesystem::path folder_;
    std::vector<double> times_;
};

} // namespace meniscus
