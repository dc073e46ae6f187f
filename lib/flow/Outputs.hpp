#pragma once

#include <meniscus/field/Sampler.hpp>
#include <meniscus/wetting/Wetting.hpp>

namespace meniscus
{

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
    const Mesh<2>* mesh = nullptr;
    const Interface* interface = nullptr;
    const Wetting* wetting = nullptr;
    /// The names of the history's columns beyond the standard ones.
    std::vector<std::string> columns{};

    /// Every application has these, so that results can be read alike.
    std::vector<OutputField> fields{{"p", {nullptr}, Sampler::Anchor::centre},
                                    {"U", {nullptr, nullptr}, Sampler::Anchor::centroid},
                                    {"alpha", {nullptr}, Sampler::Anchor::centroid, 1},
                                    {"kappa", {nullptr}}};

    /// Gives a standard field its values, or adds a field.
    template <int n>
    void provide(const std::string& name, const CellValues<2, n>& values)
    {
        auto field = std::ranges::find(fields, name, &OutputField::name);
        if (field == fields.end())
            field = fields.insert(field, {name, std::vector<const double*>(n)});
        for (int k = 0; k < n; ++k)
            field->components.at(k) = values.data(k);
    }
};

} // namespace meniscus
