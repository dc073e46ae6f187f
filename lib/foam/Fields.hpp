#pragma once

#include <meniscus/foam/BlockMesh.hpp>
#include <meniscus/foam/Case.hpp>
#include <meniscus/geometry/Shape.hpp>

namespace meniscus::foam
{

/// What the fields' conditions need to know of the fluids.
struct Fluids
{
    std::array<std::string, 2> names;
    std::array<double, 2> densities{};
    Point gravity;
    /// Where p_rgh is the pressure itself.
    Point datum;
};

/// The state at the start: the `0` folder's values, and `setFieldsDict`.
class InitialState
{
public:
    InitialState(Case& foamCase, const BlockMesh& mesh, const Fluids& fluids);

    /// The entries of `initial`.
    const std::string& text() const { return text_; }
    /// 0 for the first phase.
    int phaseAt(const Point& x) const;

private:
    struct Values
    {
        std::optional<int> phase;
        std::optional<Point> velocity;
    };

    Values valuesOf(const Value& list) const;
    std::string shapeOf(const Value& kind, const Dictionary& region) const;
    void addRegion(const std::string& shape, const Values& values);

    Case& case_;
    const BlockMesh& mesh_;
    const Fluids& fluids_;
    std::string text_;
    std::vector<std::pair<std::shared_ptr<const Shape>, int>> regions_;
};

/// One patch as a side or a wall.
struct Condition
{
    enum class Kind
    {
        wall,
        /// Fluid crosses it.
        open,
        /// A mirror or a seam, which must stay where it is.
        fixed
    };
    Kind kind = Kind::wall;
    std::string type = "wall";
    /// Its keys but the type.
    std::string keys{};

    bool operator==(const Condition&) const = default;
};

/// For each of the mesh's patches; those that bound no cell in the plane get a plain wall.
std::vector<Condition> readConditions(Case& foamCase, const BlockMesh& mesh, const Fluids& fluids,
                                      const InitialState& initial);

/// The phase that a volume fraction stands for. Refuses one between 0 and 1.
int phaseOf(const Value& alpha);
/// A `uniform` value. Refuses a `nonuniform` one.
Value uniformValue(const Dictionary& dictionary, const char* key);

} // namespace meniscus::foam
