#pragma once

#include <meniscus/core/Log.hpp>
#include <meniscus/core/Registry.hpp>
#include <meniscus/interface/Interface.hpp>
#include <meniscus/wetting/WettingModel.hpp>

namespace meniscus
{

constexpr Key contactAngleKey{"contactAngle", "through the first phase", "degrees", "90"};
constexpr Key wallWettingKey{"wetting", "this wall's wetting model, instead of schemes.wetting"};

/// The contact angles and wetting models of all walls, and the contact lines on them.
class Wetting final : public WallTreatment
{
public:
    /// `walls` has an entry for each side and solid: its dictionary, if it is a wall.
    Wetting(const Mesh<2>& mesh, const Dictionary& schemes,
            const std::vector<std::optional<Dictionary>>& walls, const Log& log);

    /// The model that `schemes` names, which brings the defaults of the other schemes.
    const WettingModel::Factory& caseModel() const
    {
        return select<WettingModel>(models_[0].choice);
    }
    /// Throws InputError if a model cannot work with an interface that is not sharp.
    void expectDiffuseInterface();
    const std::string& description() const { return description_; }

    /// All contact lines, in an order that does not depend on the partition.
    const std::vector<ContactLine>& lines() const { return lines_; }
    Point positionOf(const ContactLine& line) const;

    /// Call after each step: gives the lines their speeds since the last call.
    void track(double deltaT);

    std::vector<Heights::Wall> columnEnds() const override;
    void locate(const VolumeFraction& alpha, Heights& heights) override;
    void orient(const VolumeFraction& alpha, Band& band) override;
    void curve(const VolumeFraction& alpha, Band& band) override;

private:
    struct Model
    {
        Value choice;
        std::unique_ptr<WettingModel> model;
        WettedWalls walls;
    };

    struct Wall
    {
        /// Its place in `models_`; -1 for a side that is no wall.
        int model = -1;
        double angle = 0;
    };

    /// A governed cell, where this rank holds it.
    struct Claim
    {
        Index cell;
        const GovernedCell* governed;
    };

    int modelFor(const Value& choice, const Dictionary& schemes);
    void locateAt(const WallSegment& segment, const VolumeFraction& alpha, const Heights& heights);
    Point displacement(const ContactLine& from, const ContactLine& to) const;
    const ContactLine* predecessorOf(const ContactLine& line) const;

    const Mesh<2>& mesh_;
    std::vector<Model> models_;
    std::vector<Wall> walls_;
    std::vector<bool> isWall_;
    /// A contact line is where a phase falls below this along a wall.
    double leastShare_ = VolumeFraction::wisp;
    std::vector<const WallSegment*> ownSegments_;

    std::string description_;

    std::vector<ContactLine> lines_;
    std::vector<ContactLine> previous_;
    std::vector<Claim> claims_;
};

} // namespace meniscus
