#pragma once

#include <meniscus/interface/Interface.hpp>
#include <meniscus/wetting/lines/Claims.hpp>
#include <meniscus/wetting/lines/LineFinder.hpp>

namespace meniscus
{

/// The contact lines of a run, and what they decide for the cells beside them.
class Wetting
{
public:
    /// `walls` has an entry for each side and solid: its dictionary, if it is a wall.
    Wetting(const Mesh<2>& mesh, const Dictionary& schemes,
            const std::vector<std::optional<Dictionary>>& walls,
            decltype(WettingContext::wallVelocity) wallVelocity, const Log& log);
    Wetting(const Wetting&) = delete;
    Wetting& operator=(const Wetting&) = delete;

    /// The model that `schemes` names, which brings the defaults of the other schemes.
    const WettingModel::Factory& caseModel() const
    {
        return select<WettingModel>(walls_.models[0].choice);
    }
    /// Throws InputError if a model cannot work with an interface that is not sharp.
    void expectDiffuseInterface();
    const std::string& description() const { return walls_.description; }
    std::vector<Heights::Wall> columnEnds() const { return walls_.columnEnds(); }

    /// All contact lines, in an order that does not depend on the partition.
    const std::vector<ContactLine>& lines() const { return lines_; }
    Point positionOf(const ContactLine& line) const;

    /// A wall's angle, if it is constant.
    std::optional<double> constantAngleOf(int wall) const
    {
        return walls_.isWall[wall] && walls_.walls[wall].law->isConstant() ? walls_.angles[wall]
                                                                           : std::nullopt;
    }
    /// Whether an angle is not a constant, or a corner holds a line.
    bool hasVaryingAngles() const;

    /// What a line's law would allow at this time, `shift` cells dryward of where it stands, if it
    /// moved at `speed`.
    AngleLaw::Limits limitsOf(const ContactLine& line, double time, double shift = 0,
                              double speed = 0) const;
    /// The choice of a model that cannot take implicit surface tension, if there is one.
    std::optional<Value> explicitOnlyModel() const;

    /// Until this is called, every capillary number is zero. `weight` is that of a volume of the
    /// first phase within the second.
    void setFluids(const std::array<double, 2>& viscosities, double sigma, const Point& weight);
    /// Call before the interface moves.
    void beginStep(const Clock& clock, const Band& band);
    /// What films and contact lines on this rank's walls hand on, at the end of a step.
    std::vector<Transfer> dewet(const VolumeFraction& alpha) const;

    /// Finds the contact lines, and returns the cells that the interface ends in. Unless this
    /// `endsStep`, the state is that between two sweeps. Collective, as the next two are.
    std::span<const Index> locate(const VolumeFraction& alpha, const Heights& heights,
                                  bool endsStep);
    /// The cells that need no fit of the bulk's, in order.
    std::span<const Index> whollyGoverned() const { return claims_.wholly(); }
    /// Replaces the segments of the cells beside walls.
    void orient(const VolumeFraction& alpha, Band& band);
    /// Replaces their curvatures.
    void curve(const VolumeFraction& alpha, Band& band);
    /// Of the cells that the lines govern.
    std::span<const Junction> junctions() const { return claims_.junctions(); }

    /// Holds the lines of the step before, from which `locate` finds the present ones again.
    void keep(Archive& archive, const Clock& clock);

private:
    void reportDroppedCells();

    const Mesh<2>& mesh_;
    Log log_;
    WallModels walls_;
    WettingContext context_;
    LineHistory history_;
    LineFinder finder_;
    /// Without it, nothing dewets.
    bool hasTension_ = false;
    Point buoyancy_;

    std::vector<ContactLine> lines_;
    Claims claims_;
    /// Those that the lines found at the end of the last step.
    std::vector<Transfer> surpluses_;
    bool hasWarnedOfDroppedCells_ = false;
};

} // namespace meniscus
