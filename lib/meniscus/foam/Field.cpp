#include <meniscus/foam/Field.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace meniscus::foam
{
namespace
{

/// These say no more than each patch's own type, so OpenFOAM need not be installed for them.
void skipConstraintTypes(const Dictionary& section)
{
    for (const auto& [path, where, kind] : section.unreadEntries())
    {
        const bool isMissing = path == std::vector<std::string>{"#includeEtc"};
        const std::string file = isMissing ? section[{path[0]}].text() : where.file;
        if (path.size() == 1 && file.ends_with("caseDicts/setConstraintTypes"))
            section.skip(path[0]);
        else if (isMissing)
            refuse(where, fmt::format("#includeEtc of '{}', which cannot be found", file));
    }
}

} // namespace

void PatchEntry::refuseType() const
{
    refuse(keys.where(),
           fmt::format("the condition '{}' on {} at the patch '{}'", type, fieldName, patchName));
}

Field::Field(Case& foamCase, std::string name, const char* unit)
    : case_(foamCase), name_(std::move(name)), file_(foamCase.read("0/" + name_)),
      conditions_(file_.section("boundaryField")), written_(conditions_.sectionNames())
{
    file_.find({"dimensions", "", unit});
    for (const char* key : {"referenceLevel", "sources"})
        if (file_.isSection(key) || file_.find({key}))
            refuse(file_.where(), fmt::format("the '{}' of a field", key));
}

std::optional<std::string> Field::nameFor(const Patch& patch) const
{
    if (std::ranges::count(written_, patch.name) > 0)
        return patch.name;
    // Each type of patch is a group too, but for the plain one.
    for (auto name = written_.rbegin(); name != written_.rend(); ++name)
        if (std::ranges::count(patch.groups, *name) > 0 ||
            (*name == patch.type && *name != "patch"))
            return *name;
    return std::nullopt;
}

PatchEntry Field::entryOf(const Patch& patch) const
{
    const Dictionary keys = conditions_.section(nameFor(patch).value_or(patch.name));
    return {name_, patch.name, keys, keys[{"type"}].text()};
}

void Field::checkConstraint(const Patch& patch) const
{
    if (!nameFor(patch) && !conditions_.isSection(patch.name))
        return;
    const PatchEntry entry = entryOf(patch);
    if (entry.type == patch.type)
        return;
    // A pattern that is meant for the other patches may match this one too.
    if (nameFor(patch) || entry.keys.find({"patchType"}))
        entry.refuseType();
    case_.ignore(entry.keys.where(), patch.name + ".type", "the patch's own type decides");
}

void Field::ignoreRest(int dimension) const
{
    skipConstraintTypes(conditions_);
    skipConstraintTypes(file_);
    case_.ignoreUnread(conditions_, "*",
                       dimension == 2 ? "no patch in the plane takes it" : "no patch takes it");
    for (const std::string& name : conditions_.sectionNames())
    {
        const Dictionary keys = conditions_.section(name);
        case_.ignoreUnread(keys, "value gradient", "a first guess");
        case_.ignoreUnread(keys, "limit", "the interface is sharp");
        const bool takesNone =
            isAmong(keys.get({"type"}, "none").text(), "zeroGradient noSlip slip");
        case_.ignoreUnread(keys,
                           takesNone ? "*"
                                     : "U phi rho rhoInlet psi gamma inletValue p0 theta0 thetaA "
                                       "thetaR uTheta neighbourPatch",
                           "the condition does without it");
    }
    case_.ignoreUnread(file_, "internalField", "it does not set the state at the start");
    case_.ignoreNumbers(file_);
}

Value uniformValue(const Dictionary& dictionary, const char* key)
{
    if (dictionary.isSection(key))
    {
        const Dictionary function = dictionary.section(key);
        if (const Value type = function[{"type"}]; type.text() != "constant")
            refuse(type.where(), fmt::format("a '{}' that is {}", key, type.text()));
        return function[{"value"}];
    }
    const std::vector<Value> items = dictionary[{key}].items();
    if (items.size() == 2 && items[0].isWord() && items[0].text() == "constant")
        return items[1];
    if (items.size() != 1 || items[0].isWord())
        refuse(dictionary[{key}].where(),
               fmt::format("a '{}' that is {}", key,
                           !items.empty() && items[0].isWord() ? items[0].text() : "not uniform"));
    return items[0];
}

int phaseOf(const Value& alpha)
{
    if (alpha.number() != 0 && alpha.number() != 1)
        refuse(alpha.where(),
               fmt::format("a volume fraction of {:g}: each region and inlet has one phase",
                           alpha.number()));
    return alpha.number() == 1 ? 0 : 1;
}

Point velocityOf(Case& foamCase, const BlockMesh& mesh, const Value& velocity,
                 const std::string& key)
{
    const MeshPlane& plane = mesh.plane;
    const Vector<3> whole = velocity.vector<3>();
    if (whole[plane.axes[2]] != 0 && plane.isWedge)
        refuse(velocity.where(), "a velocity round the axis of a wedge");
    if (whole[plane.axes[2]] != 0)
        foamCase.ignore(velocity.where(),
                        fmt::format("of {}, the part along {}", key, "xyz"[plane.axes[2]]),
                        "the flow is planar");
    return plane.direction(whole);
}

Vector<3> velocityOf(Case& /*foamCase*/, const BoxMesh& /*mesh*/, const Value& velocity,
                     const std::string& /*key*/)
{
    return velocity.vector<3>();
}

} // namespace meniscus::foam
