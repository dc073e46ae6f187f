#include <meniscus/flow/Probes.hpp>

namespace meniscus
{

Probes::Probes(Simulation& run) : ranks_(run.ranks())
{
    Outputs& outputs = run.outputs();
    const Mesh<2>& mesh = *outputs.mesh;
    const Dictionary probes = run.dictionary().optionalSection("probes");
    for (const std::string& name : probes.valueNames())
    {
        const Value value = probes[Key{name, "", "m"}];
        const Point x = value.vector<2>();
        const Point inCells = (x - mesh.grid().origin) / mesh.spacing();
        for (const int d : {0, 1})
            if (inCells[d] < -1e-6 || inCells[d] > mesh.grid().cells[d] + 1e-6)
                value.fail("is a probe outside the mesh");
        if (!ranks_.any(!Sampler(mesh, x, Sampler::Anchor::centre).isEmpty()))
            value.fail("is a probe inside a solid");

        for (const OutputField& field : outputs.fields)
            for (std::size_t k = 0; field.probedAt && k < field.components.size(); ++k)
            {
                const char* suffix = field.components.size() == 1 ? "" : k == 0 ? "x" : "y";
                outputs.columns.push_back(name + "." + field.name + suffix);
                readings_.push_back({Sampler(mesh, x, *field.probedAt), field.components[k],
                                     field.constant, field.name == "alpha"});
            }
    }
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
