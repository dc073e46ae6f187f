#include <meniscus/foam/Fields.hpp>

#include <fmt/core.h>

namespace meniscus::foam
{

int phaseOf(const Value& alpha)
{
    if (alpha.number() != 0 && alpha.number() != 1)
        refuse(alpha.where(),
               fmt::format("a volume fraction of {:g}: each region and inlet has one phase",
                           alpha.number()));
    return alpha.number() == 1 ? 0 : 1;
}

Value uniformValue(const Dictionary& dictionary, const char* key)
{
    const std::vector<Value> items = dictionary[{key}].items();
    if (items.size() == 2 && items[0].isWord() && items[0].text() == "constant")
        return items[1];
    if (items.size() != 1)
        refuse(dictionary[{key}].where(),
               fmt::format("a '{}' that is {}", key,
                           !items.empty() && items[0].isWord() ? items[0].text() : "not uniform"));
    return items[0];
}

InitialState::InitialState(Case& foamCase, const BlockMesh& mesh, const Fluids& fluids)
    : case_(foamCase), mesh_(mesh), fluids_(fluids)
{
    const Dictionary fields = foamCase.readIfPresent("system/setFieldsDict").value_or(Dictionary());
    Values background = valuesOf(fields.get({"defaultFieldValues"}, "()"));
    if (!background.phase)
        background.phase =
            phaseOf(uniformValue(foamCase.read("0/alpha." + fluids.names[0]), "internalField"));
    if (!background.velocity)
        background.velocity =
            mesh.inPlane(uniformValue(foamCase.read("0/U"), "internalField").vector<3>());
    if (*background.velocity != Point{})
        text_ += fmt::format("    U {};\n", textOf(*background.velocity));
    if (background.phase == 0)
    {
        const Point margin = mesh.extent.max - mesh.extent.min;
        addRegion(fmt::format("shape box; min {}; max {};", textOf(mesh.extent.min - margin),
                              textOf(mesh.extent.max + margin)),
                  {0, std::nullopt});
    }

    const std::vector<Value> items = fields.get({"regions"}, "()").list();
    for (std::size_t i = 0; i + 1 < items.size(); i += 2)
    {
        const Dictionary region = items[i + 1].section();
        if (items[i].text().ends_with("ToFace"))
            foamCase.ignored.push_back(items[i].text() +
                                       " in setFieldsDict: the sides have their own conditions");
        else if (const Values values = valuesOf(region[{"fieldValues"}]); values.phase)
            addRegion(shapeOf(items[i], region), values);
        else if (values.velocity)
            refuse(region.where(), "a region that sets U, and not the phase too");
    }
}

InitialState::Values InitialState::valuesOf(const Value& list) const
{
    Values values;
    const std::vector<Value> items = list.list();
    for (std::size_t i = 0; i + 2 < items.size(); i += 3)
        if (const std::string field = items[i + 1].text(); field == "alpha." + fluids_.names[0])
            values.phase = phaseOf(items[i + 2]);
        else if (field == "U")
            values.velocity = mesh_.inPlane(items[i + 2].vector<3>());
        else
            case_.ignored.push_back(field + " in setFieldsDict");
    return values;
}

std::string InitialState::shapeOf(const Value& kind, const Dictionary& region) const
{
    const auto either = [&](const char* key, const char* older)
    { return region[{region.find({older}) ? older : key}]; };
    const int thin = mesh_.axes[2];
    if (kind.text() == "boxToCell")
    {
        const std::optional<Value> box = region.find({"box"});
        const std::vector<Value> ends =
            box ? box->items() : std::vector{region[{"min"}], region[{"max"}]};
        if (ends.size() != 2)
            throw InputError(region.where(), "'box' must be two points");
        const Rectangle given{mesh_.inPlane(ends[0].vector<3>()),
                              mesh_.inPlane(ends[1].vector<3>())};
        Rectangle held = mesh_.cellsWithin(given);
        // The mesh may grow, and must not leave a film along its sides.
        const Point margin = mesh_.extent.max - mesh_.extent.min;
        for (const int d : {0, 1})
        {
            held.min[d] -= held.min[d] <= mesh_.extent.min[d] + 1e-9 * margin[d] ? margin[d] : 0;
            held.max[d] += held.max[d] >= mesh_.extent.max[d] - 1e-9 * margin[d] ? margin[d] : 0;
        }
        case_.change(
            "a boxToCell is the box of the cells that it selects, where the blocks are rectangles");
        return fmt::format("shape box; min {}; max {};", textOf(held.min), textOf(held.max));
    }
    if (kind.text() == "sphereToCell")
    {
        const Vector<3> centre = either("origin", "centre").vector<3>();
        const double squared = square(region[{"radius"}].positive()) -
                               square(centre[thin] - (mesh_.depth[0] + mesh_.depth[1]) / 2);
        if (squared <= 0)
            refuse(region.where(), "a sphereToCell that misses the mesh");
        return fmt::format("shape circle; centre {}; radius {};", textOf(mesh_.inPlane(centre)),
                           textOf(std::sqrt(squared)));
    }
    if (kind.text() != "cylinderToCell")
        refuse(kind.where(),
               fmt::format(
                   "a region of the kind '{}'; only boxToCell, sphereToCell and cylinderToCell",
                   kind.text()));
    const Point centre = mesh_.inPlane(either("point1", "p1").vector<3>());
    if (centre != mesh_.inPlane(either("point2", "p2").vector<3>()))
        refuse(region.where(), "a cylinderToCell that does not stand square on the mesh");
    return fmt::format("shape circle; centre {}; radius {};", textOf(centre),
                       textOf(region[{"radius"}].positive()));
}

void InitialState::addRegion(const std::string& shape, const Values& values)
{
    const int phase = values.phase.value_or(0);
    regions_.emplace_back(
        Shape::read(Dictionary::parse(shape, {}, case_.folder() / "system/setFieldsDict"), {}),
        phase);
    text_ += fmt::format("    region{} {{ {} phase {};{} }}\n", regions_.size(), shape,
                         fluids_.names[phase],
                         values.velocity ? fmt::format(" U {};", textOf(*values.velocity)) : "");
}

int InitialState::phaseAt(const Point& x) const
{
    int top = 1;
    for (const auto& [shape, phase] : regions_)
        top = shape->contains(x) ? phase : top;
    return top;
}

} // namespace meniscus::foam
