#include <meniscus/core/Registry.hpp>
#include <meniscus/run/Probes.hpp>

namespace meniscus
{

namespace
{

const SectionKeys probeKeys{
    "probes", "Points whose values go into the history.", {{"NAME", "a point in the fluid", "m"}}};

} // namespace

Probes::Probes(const Dictionary& probes, const Communicator& ranks, Outputs& outputs)
    : MeshFollower(outputs.visitMesh([](const auto& mesh) { return MeshFollower::listOf(mesh); })),
      ranks_(ranks)
{
    for (const std::string& name : probes.valueNames())
        outputs.visitMesh(
            [&](const auto& mesh) {
                addProbe(mesh, name, probes[Key{name, "", "m"}], outputs);
            });
}

template <int dim>
void Probes::addProbe(const Mesh<dim>& mesh, const std::string& name, const Value& value,
                      Outputs& outputs)
{
    // In cells. A probe that is typed to lie on a side may miss it by rounding.
    constexpr double slack = 1e-6;
    const Vector<dim> x = value.vector<dim>();
    const Vector<dim> inCells = (x - mesh.grid().origin) / mesh.finest().spacing;
    for (int d = 0; d < dim; ++d)
        if (inCells[d] < -slack || inCells[d] > mesh.grid().cells[d] + slack)
            value.fail("is a probe outside the mesh");
    if (!ranks_.any(!Sampler(mesh, x, Sampler::Anchor::centre).isEmpty()))
        value.fail("is a probe inside a solid");

    for (const OutputField& field : outputs.fields)
        for (std::size_t k = 0; field.probedAt && k < field.components.size(); ++k)
        {
            outputs.columns.push_back(name + "." + field.name);
            if (field.components.size() > 1)
                outputs.columns.back() += "xyz"[k];
            const auto find = [&mesh, x, anchor = *field.probedAt]
            { return Sampler(mesh, x, anchor); };
            readings_.push_back(
                {find, find(), field.components[k], field.constant, field.name == "alpha"});
        }
}

void Probes::followMesh()
{
    for (Reading& reading : readings_)
        reading.sampler = reading.find();
}

void Probes::measure(Measures& measures)
{
    if (readings_.empty())
        return;
    for (const Reading& reading : readings_)
    {
        const double value = reading.values != nullptr ? reading.sampler(reading.values)
                             : ranks_.isRoot()         ? reading.constant
                                                       : 0;
        measures.more.push_back(reading.isFraction ? std::clamp(value, 0.0, 1.0) : value);
    }
    ranks_.sumEach(std::span(measures.more).last(readings_.size()));
}

} // namespace meniscus
