#pragma once

#include <meniscus/foam/Fluids.hpp>
#include <meniscus/foam/Regions.hpp>

namespace meniscus::foam
{

/// The state at the start: the values in `0`, and what setFields and setAlphaField make of them.
template <int dim>
class InitialState
{
public:
    InitialState(Case& foamCase, const MeshOf<dim>& mesh, const Fluids<dim>& fluids);

    /// The entries of `initial`.
    std::string text() const;
    /// 0 for the first phase.
    int phaseAt(const Vector<dim>& x) const;
    bool hasFirstPhase() const { return hasFirstPhase_; }
    /// A region that sets alpha on faces, if there is one.
    const std::optional<Location>& faceRegion() const { return faceRegion_; }

private:
    struct Values
    {
        std::optional<int> phase;
        std::optional<Vector<dim>> velocity;
    };

    struct Region
    {
        /// As OpenFOAM's tool would, by the centre of a cell.
        bool selects(const Vector<dim>& x) const
        {
            return selection.selects ? selection.selects(x) : selection.contains(x);
        }

        Selection<dim> selection;
        int phase;
        std::optional<Vector<dim>> velocity;
        Location where;
    };

    void readSetFields();
    void readRegion(const Value& kind, const Dictionary& entry);
    void readAlphaShape(const std::string& tool);
    Values valuesOf(const Dictionary& dictionary, const char* key);
    Value startOf(const std::string& field, bool isSetByRegions);
    void addRegion(Selection<dim> selection, const Values& values, const Location& where);
    /// Lays the regions on OpenFOAM's own cells, to see what its tools would make of them.
    void survey();

    Case& case_;
    const MeshOf<dim>& mesh_;
    const Fluids<dim>& fluids_;
    Values background_;
    std::vector<Region> regions_;
    /// Whether a tool has cut the cells, rather than filled them whole.
    bool isCut_ = false;
    bool hasFirstPhase_ = false;
    std::optional<Location> faceRegion_;
};

} // namespace meniscus::foam
