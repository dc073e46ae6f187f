#pragma once

#include <meniscus/field/Values.hpp>

namespace meniscus
{

/// The state of a run, on its way into a checkpoint or out of one. One function serves both ways:
/// it calls `keep` for each thing, by a name that stays the same from release to release. All
/// calls are collective, and throw InputError if a checkpoint lacks the thing.
class Archive
{
public:
    virtual ~Archive() = default;

    virtual bool isLoading() const = 0;
    /// While loading: whether the checkpoint has this name, for state that a later release adds.
    virtual bool has(const std::string& name) const = 0;

    /// False if fields are left as they are, since they pass another way.
    virtual bool holdsFields() const { return true; }

    /// The root rank's numbers are saved, and all ranks load them.
    virtual void keep(const std::string& name, std::vector<double>& numbers) = 0;

    template <class Number>
    requires std::is_arithmetic_v<Number>
    void keep(const std::string& name, Number& number)
    {
        std::vector<double> numbers{double(number)};
        keep(name, numbers);
        if (numbers.size() != 1)
            refuse(name);
        number = converted<Number>(numbers[0], name);
    }

    /// The halo is left as it is.
    template <int dim, Site site, int parts>
    void keep(const std::string& name, Values<dim, site, parts>& values)
    {
        const Mesh<dim>& mesh = values.mesh();
        for (int k = 0; k < parts && holdsFields(); ++k)
            for (int upper = 0; upper <= int(site == Site::face); ++upper)
            {
                // Each cell has both its faces, so patches that share one get their own copies
                // back.
                keepCells(name + "." + std::to_string(k) + (upper == 1 ? "+" : ""),
                          Index(mesh.cellCount()),
                          rowsOf(mesh, values.data(k) + upper * mesh.stride(k)));
            }
        // Whether it is a flux is known only from the last assignment.
        if constexpr (site == Site::face)
            if (mesh.hasLevels() && holdsFields() && (!isLoading() || has(name + ".isFlux")))
            {
                bool isFlux = values.expression().reads.areaPower == 1;
                keep(name + ".isFlux", isFlux);
                if (isFlux && isLoading())
                    values.finishFlux();
            }
    }

    /// Numbers on some of this rank's finest cells, in their order. A cell may come several times.
    template <int dim>
    void keep(const std::string& name, const Mesh<dim>& mesh,
              std::vector<std::pair<Index, double>>& entries);

    /// Refuses a number that does not suit the type.
    template <class Number>
    Number converted(double number, const std::string& name) const
    {
        if (std::is_integral_v<Number> &&
            !(std::abs(number) <= std::min(9e15, double(std::numeric_limits<Number>::max()))))
            refuse(name);
        return Number(number);
    }

    /// For what a checkpoint holds under `name`, if that makes no sense.
    [[noreturn]] virtual void refuse(const std::string& name) const = 0;

protected:
    /// Neighbouring cells along x, and where the first comes among all cells.
    struct Row
    {
        Index first;
        double* values;
        Index count;
    };
    virtual void keepCells(const std::string& name, Index cellCount, std::span<const Row> rows) = 0;

private:
    /// If all cells are the finest, they come row by row, and else tile by tile.
    template <int dim>
    static std::vector<Row> rowsOf(const Mesh<dim>& mesh, double* values);
};

} // namespace meniscus
