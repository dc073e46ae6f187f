#pragma once

#include <meniscus/field/CellField.hpp>
#include <meniscus/field/Sampler.hpp>

namespace meniscus
{

class Interface;
class Interface3D;
class Wetting;
class Wetting3D;

/// A field that goes into the results.
struct OutputField
{
    std::string name;
    /// Null for a component that is `constant` everywhere.
    std::vector<const double*> components;
    /// Set if probes report the field, which then has two layers of halo.
    std::optional<Sampler::Anchor> probedAt{};
    double constant = 0;
};

/// What a simulation offers to whoever writes its results.
struct Outputs
{
    /// One of the two is set.
    const Mesh<2>* mesh = nullptr;
    const Mesh<3>* mesh3D = nullptr;
    /// Set if there are two phases.
    const Interface* interface = nullptr;
    const Wetting* wetting = nullptr;
    /// The same in 3-D.
    const Interface3D* interface3D = nullptr;
    const Wetting3D* wetting3D = nullptr;
    /// Whether there is a flow in 3-D, whose results have a third coordinate.
    bool hasDepth = false;
    /// The names of the history's columns beyond the standard ones.
    std::vector<std::string> columns{};

    /// Every application has these, so that results can be read alike.
    std::vector<OutputField> fields{{"p", {nullptr}, Sampler::Anchor::centre},
                                    {"U", {nullptr, nullptr}, Sampler::Anchor::centroid},
                                    {"alpha", {nullptr}, Sampler::Anchor::centroid, 1},
                                    {"kappa", {nullptr}}};

    /// Gives a standard field its values, or adds a field, which must outlive the run.
    template <int dim, int n>
    OutputField& provide(const std::string& name, const CellValues<dim, n>& values)
    {
        auto field = std::ranges::find(fields, name, &OutputField::name);
        if (field == fields.end())
            field = fields.insert(field, {name, {}});
        field->components.resize(n);
        for (int k = 0; k < n; ++k)
            field->components[k] = values.data(k);
        return *field;
    }

    template <int dim>
    auto interfaceOf() const
    {
        if constexpr (dim == 2)
            return interface;
        else
            return interface3D;
    }

    /// Calls `visit` with whichever mesh there is.
    template <class Visit>
    auto visitMesh(const Visit& visit) const
    {
        return mesh3D != nullptr ? visit(*mesh3D) : visit(*mesh);
    }
};

} // namespace meniscus
