#pragma once

#include <meniscus/foam/Meshes.hpp>

namespace meniscus::foam
{

/// One field's entry for one patch.
struct PatchEntry
{
    [[noreturn]] void refuseType() const;

    std::string fieldName;
    std::string patchName;
    Dictionary keys;
    std::string type;
};

/// A file of the folder `0`.
class Field
{
public:
    Field(Case& foamCase, std::string name, const char* unit);

    /// As in OpenFOAM: by the patch's name, else by the last of its groups, else by the last
    /// pattern.
    PatchEntry entryOf(const Patch& patch) const;
    /// Refuses another condition than the patch's own type, which needs no entry.
    void checkConstraint(const Patch& patch) const;
    /// Ignores what is known to be harmless among the entries that have not been read.
    void ignoreRest(int dimension) const;

private:
    std::optional<std::string> nameFor(const Patch& patch) const;

    Case& case_;
    std::string name_;
    Dictionary file_;
    Dictionary conditions_;
    /// As written; a look-up adds those that patterns stand for.
    std::vector<std::string> written_;
};

/// A `uniform` or `constant` value. Refuses any other.
Value uniformValue(const Dictionary& dictionary, const char* key);
/// The phase that a volume fraction stands for: 0 for the first. Refuses one between 0 and 1.
int phaseOf(const Value& alpha);
/// Its part in the plane. Refuses swirl in a wedge.
Point velocityOf(Case& foamCase, const BlockMesh& mesh, const Value& velocity,
                 const std::string& key);
Vector<3> velocityOf(Case& foamCase, const BoxMesh& mesh, const Value& velocity,
                     const std::string& key);

} // namespace meniscus::foam
