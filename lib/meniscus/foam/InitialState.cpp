#include <meniscus/core/Text.hpp>
#include <meniscus/foam/Field.hpp>
#include <meniscus/foam/InitialState.hpp>
#include <meniscus/geometry/shapes/Shape.hpp>

#include <fmt/core.h>

#include <utility>

namespace meniscus::foam
{
namespace
{

/// In the order in which they run.
std::vector<std::string> toolsOf(const Case& foamCase)
{
    std::vector<std::string> tools = foamCase.script().tools();
    std::erase_if(tools, [](const std::string& tool) { return !isAmong(tool, "*Field*"); });
    if (!tools.empty())
        return tools;
    for (const char* tool : {"setFields", "setAlphaField", "initAlphaField"})
        if (foamCase.uses(tool))
            tools.emplace_back(tool);
    if (tools.size() > 1)
        refuse({foamCase.folder() / "system"},
               fmt::format("a case with dictionaries for {}, and no Allrun that says which is run. "
                           "Remove all but one",
                           joined(tools, " and ")));
    return tools;
}

} // namespace

template <int dim>
InitialState<dim>::InitialState(Case& foamCase, const MeshOf<dim>& mesh, const Fluids<dim>& fluids)
    : case_(foamCase), mesh_(mesh), fluids_(fluids)
{
    for (const std::string& tool : toolsOf(foamCase))
        tool == "setFields" ? readSetFields() : readAlphaShape(tool);
    if (!background_.phase)
        background_.phase = phaseOf(startOf(fluids.alpha, !regions_.empty()));
    const auto setsVelocity = [](const Region& region) { return region.velocity.has_value(); };
    if (!background_.velocity)
        background_.velocity =
            velocityOf(foamCase, mesh, startOf("U", std::ranges::any_of(regions_, setsVelocity)),
                       "internalField");
    survey();
}

/// setFields writes over a field, but its original may still have the value outside the regions.
template <int dim>
Value InitialState<dim>::startOf(const std::string& field, bool isSetByRegions)
{
    const Dictionary file = case_.read("0/" + field);
    if (isSetByRegions && case_.storedField("0/" + field))
        for (const std::filesystem::path& version : case_.versionsOf("0/" + field))
            if (std::string text = readTextFile(version); !takeOutLists(text))
            {
                case_.change(fmt::format("outside the regions, {} is as in {}", field,
                                         case_.nameOf(version)));
                return uniformValue(Dictionary::parse(text, {}, version), "internalField");
            }
    return uniformValue(file, "internalField");
}

template <int dim>
void InitialState<dim>::readSetFields()
{
    const Dictionary file = case_.read("system/setFieldsDict");
    const Values values = valuesOf(file, "defaultFieldValues");
    if (!regions_.empty() && (values.phase || (values.velocity && !isCut_)))
        refuse(file.where(), "default values that setFields lays over what was set before");
    background_ = {values.phase ? values.phase : background_.phase,
                   values.velocity ? values.velocity : background_.velocity};
    const std::vector<Value> items = itemsOf(file, "regions");
    if (items.size() % 2 != 0)
        items[0].fail("must be a list of: kind { ... }");
    for (std::size_t i = 0; i < items.size(); i += 2)
        readRegion(items[i], items[i + 1].section());
    case_.ignoreNumbers(file);
}

template <int dim>
void InitialState<dim>::readRegion(const Value& kind, const Dictionary& entry)
{
    const Values values = valuesOf(entry, "fieldValues");
    const bool isOfFaces = kind.text().ends_with("ToFace");
    if (isOfFaces && values.velocity)
        refuse(entry.where(), fmt::format("a {} that sets U on faces", kind.text()));
    if (isOfFaces && values.phase)
        faceRegion_ = entry.where();
    if (isOfFaces || (!values.phase && !values.velocity))
    {
        const char* reason = "a region that sets neither phase nor velocity in any cell";
        case_.ignore(entry.where(), kind.text(), reason);
        return case_.ignoreUnread(entry, "*", reason);
    }
    const std::vector<Selection<dim>> selections = selectionsOf(case_, mesh_, kind, entry);
    if (selections.empty())
        case_.warn(entry.where(),
                   fmt::format("this {} selects no cell, and is ignored", kind.text()));
    for (const Selection<dim>& selection : selections)
        if (values.phase)
            addRegion(selection, values, entry.where());
        else if (!regions_.empty() && regions_.back().selection.shape == selection.shape)
            regions_.back().velocity = values.velocity;
        else
            refuse(entry.where(), "a region that sets U, and not the phase too");
}

/// It writes every cell.
template <int dim>
void InitialState<dim>::readAlphaShape(const std::string& tool)
{
    const Dictionary file = case_.read("system/" + tool + "Dict");
    if (const Value field = file[{"field"}]; field.text() != fluids_.alpha)
        refuse(field.where(), fmt::format("a shape for the field '{}'; the solver reads {}",
                                          field.text(), fluids_.alpha));
    for (const Region& region : std::exchange(regions_, {}))
        if (region.velocity)
            refuse(region.where, fmt::format("a region that sets U, under the shape of {}", tool));
        else
            case_.ignore(region.where, "regions", tool + " writes over it");
    background_.phase = 1;
    isCut_ = true;
    addRegion(alphaShapeOf<dim>(case_, mesh_, tool, file), {0, std::nullopt}, file.where());
}

template <int dim>
typename InitialState<dim>::Values InitialState<dim>::valuesOf(const Dictionary& dictionary,
                                                               const char* key)
{
    const Value list = dictionary.get({key}, "()");
    Values values;
    const std::vector<Value> items = list.list();
    if (items.size() % 3 != 0)
        list.fail("must be a list of: volScalarFieldValue field value");
    for (std::size_t i = 0; i < items.size(); i += 3)
    {
        const std::string field = items[i + 1].text();
        if (field != fluids_.alpha && field != "U")
            case_.ignore(list.where(), fmt::format("{} in {}", field, key),
                         "it does not set the state at the start");
        else if (items[i].text() != (field == "U" ? "volVectorFieldValue" : "volScalarFieldValue"))
            list.fail(fmt::format("has a {} for {}", items[i].text(), field));
        else if (field == "U")
            values.velocity = velocityOf(case_, mesh_, items[i + 2], key);
        else
            values.phase = phaseOf(items[i + 2]);
    }
    return values;
}

template <int dim>
void InitialState<dim>::addRegion(Selection<dim> selection, const Values& values,
                                  const Location& where)
{
    if constexpr (dim == 2)
    {
        // Lines of the text would not be those of the file.
        const Dictionary keys =
            Dictionary::parse(selection.shape, {}, where.text() + ": as imported");
        selection.contains = std::bind_front(&Shape::contains, Shape::read(keys, {}));
    }
    regions_.push_back({std::move(selection), values.phase.value_or(0), values.velocity, where});
}

template <int dim>
int InitialState<dim>::phaseAt(const Vector<dim>& x) const
{
    for (auto region = regions_.rbegin(); region != regions_.rend(); ++region)
        if (region->selection.contains(x))
            return region->phase;
    return background_.phase.value_or(1);
}

template <int dim>
std::string InitialState<dim>::text() const
{
    std::string text;
    int count = 0;
    const auto add =
        [&](const std::string& shape, int phase, const std::optional<Vector<dim>>& velocity)
    {
        text +=
            fmt::format("    region{} {{ {} phase {};{} }}\n", ++count, shape, fluids_.names[phase],
                        velocity ? fmt::format(" U {};", textOf(*velocity)) : "");
    };
    if (const Vector<dim> velocity = background_.velocity.value_or(Vector<dim>{});
        velocity != Vector<dim>{})
        text += fmt::format("    U {};\n", textOf(velocity));
    if (background_.phase == 0)
        add(boxText(withMargins(mesh_, mesh_.extent)), 0, std::nullopt);
    for (const Region& region : regions_)
        add(region.selection.shape, region.phase, region.velocity);
    return text;
}

template class InitialState<2>;
template class InitialState<3>;

} // namespace meniscus::foam
