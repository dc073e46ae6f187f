#pragma once

#include <meniscus/field/Archive.hpp>
#include <meniscus/run/Outputs.hpp>

#include <filesystem>

namespace meniscus
{

/// Writes `fields.pvd`, a series of the cells, and `interface.pvd`, a series of the
/// interface and the solids' walls as lines.
class VtkSeries
{
public:
    explicit VtkSeries(std::filesystem::path folder) : folder_(std::move(folder)) {}

    /// Collective. A time that has been written is left as it is.
    void write(const Outputs& outputs, double time);

    std::size_t size() const { return times_.size(); }
    /// For the root rank.
    void writeLists() const;
    void keep(Archive& archive);

private:
    void writeList(std::string_view name) const;

    std::filesystem::path folder_;
    std::vector<double> times_;
    /// For each time: 1 if several ranks wrote it, in pieces, and 2 more if it has levels.
    std::vector<double> kinds_;
};

} // namespace meniscus
