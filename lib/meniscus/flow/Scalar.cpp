#include <meniscus/core/Registry.hpp>
#include <meniscus/cut/ShapeTiles.hpp>
#include <meniscus/flow/Scalar.hpp>

namespace meniscus
{
namespace
{

constexpr Key typeKey{"type", "fixedValue, zeroGradient or, on a side, fixedGradient"};
constexpr Key valueKey{"value",
                       "for fixedValue: a number or an expression, which may also stand alone"};
constexpr Key gradientKey{"gradient", "for fixedGradient: outwards; a number or an expression"};
const SectionKeys conditionKeys{
    "boundaries.SIDE.FIELD",
    "The condition on a field of your own; likewise in a solid. By default, zeroGradient.",
    {typeKey, valueKey, gradientKey}};

SideCondition readCondition(const Dictionary& wall, const Key& key, bool isSolid)
{
    if (!wall.isSection(key.name))
    {
        const std::optional<Value> value = wall.find(key);
        return value ? SideCondition::fixedValue(value->formula()) : SideCondition{};
    }
    const Dictionary condition = wall.section(key.name);
    const Value type = condition[typeKey];
    if (type.text() == "fixedValue")
        return SideCondition::fixedValue(
            condition[{valueKey.name, valueKey.description, key.unit}].formula());
    if (type.text() == "fixedGradient" && !isSolid)
        return SideCondition::fixedGradient(condition[gradientKey].formula());
    if (type.text() != "zeroGradient")
        type.fail(std::string("must be ").append(typeKey.description));
    return {};
}

template <int dim>
Conditions<dim> readConditions(const Dictionary& dictionary, const Mesh<dim>& mesh, const Key& key)
{
    Conditions<dim> conditions;
    for (int side = 0; side < 2 * dim; ++side)
        if (!mesh.grid().periodic[directionOf(side)])
            conditions.sides[side][0] = readCondition(
                dictionary.optionalSection("boundaries").optionalSection(sideNames[side]), key,
                false);
    for (const Solid& solid : mesh.walls().solids)
    {
        const SideCondition read =
            readCondition(dictionary.section("solids").section(solid.name), key, true);
        conditions.solids.push_back(read.slipLength == 0 ? SolidCondition::fixedValue(read.value)
                                                         : SolidCondition{});
    }
    return conditions;
}

/// A region that has no value for the field shows the background's.
void layRegions(const Dictionary& initial, const Key& key, ScalarField<2>& field)
{
    const Mesh<2>& mesh = field.mesh();
    std::vector<Formula> formulas{initial[key].formula()};
    std::vector<std::shared_ptr<const Shape>> shapes;
    ShapeStack stack;
    for (const std::string& name : initial.sectionNames())
    {
        const std::optional<Value> own = initial.section(name).find(key);
        formulas.push_back(own ? own->formula() : formulas[0]);
        stack.lay(*shapes.emplace_back(Shape::read(initial.section(name), mesh.grid().canvas())));
    }
    ShapeTiles tiles(stack, mesh.grid());
    std::vector<double> values(formulas.size());
    mesh.forEachCell(
        [&](Index cell)
        {
            const ShapeStack local =
                tiles.inside(mesh.layout().coordinates(cell), mesh.layout().coarsenessOf(cell));
            for (const int layer : local.visibleLayers())
                values[layer] = formulas[layer](mesh.centroid(cell));
            field.data()[cell] = local.mean(values, mesh.walls().fluidOf(cell), mesh.centre(cell),
                                            mesh.metricAt(cell).spacing);
        });
    field.updateHalo();
}

template <int dim>
class Scalar final : public Part
{
public:
    Scalar(Simulation& run, const Mesh<dim>& mesh, const Key& key)
        : field(std::string(key.name), mesh, run.clock(),
                readConditions(run.dictionary(), mesh, key), run.solverSettings(key.name))
    {
        const Dictionary initial = run.dictionary().optionalSection("initial");
        if constexpr (dim == 2)
            layRegions(initial, key, field);
        else
            field.setTo(initial[key].formula());
        run.outputs().provide(std::string(key.name), field).probedAt = Sampler::Anchor::centroid;
        for (const char* suffix : {".min", ".max", ".integral"})
            run.outputs().columns.push_back(std::string(key.name) + suffix);
    }

    double bytesPerCell() const override { return 200; }
    void keep(Archive& archive) override { field.keep(archive); }

    void measure(Measures& measures) override
    {
        std::tie(least_, most_) = range(field);
        if (!std::isfinite(most_ - least_))
            throw Diverged("a field is no longer finite");
        measures.more.insert(measures.more.end(), {least_, most_, integral(field)});
    }

    /// Over the field's range, so that a temperature's zero does not count.
    std::optional<double> change() const override
    {
        // Over the field's size, so that rounding in a uniform field is no change.
        constexpr double leastRange = 1e-6;
        const double scale = std::max(most_ - least_, leastRange * std::abs(most_));
        return scale > 0 ? largestMagnitude(field.change()) / scale : 0;
    }

    SolvedField<dim> field;

private:
    double least_ = 0;
    double most_ = 0;
};

} // namespace

template <int dim>
SolvedField<dim>& addScalar(Simulation& run, const Mesh<dim>& mesh, const std::string& name,
                            std::string_view unit)
{
    if (name == "fluidFraction" ||
        std::ranges::count(run.outputs().fields, name, &OutputField::name) > 0)
        throw std::logic_error("there is a field called '" + name + "' already");
    return run.add<Scalar<dim>>(mesh, Key{name, "", unit, "0"}).field;
}

template SolvedField<2>& addScalar(Simulation&, const Mesh<2>&, const std::string&,
                                   std::string_view);
template SolvedField<3>& addScalar(Simulation&, const Mesh<3>&, const std::string&,
                                   std::string_view);

} // namespace meniscus
