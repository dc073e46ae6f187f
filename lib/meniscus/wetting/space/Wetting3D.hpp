#pragma once

#include <meniscus/core/Clock.hpp>
#include <meniscus/interface/space/Interface3D.hpp>
#include <meniscus/wetting/space/SampledWalls.hpp>
#include <meniscus/wetting/space/WallLaw3D.hpp>

namespace meniscus
{

class SmoothedCurvature3D;

/// The contact lines of a 3-D run. A line needs no topology: each cell of the interface near a wall
/// finds the point of it that is nearest, and the angle there.
class Wetting3D
{
public:
    /// At a point of a side or solid, whose normal into the fluid is given, and at a time.
    using WallVelocity = std::function<Point3D(int wall, const Point3D&, const Point3D&, double)>;

    /// `walls` has an entry for each side and solid: its dictionary, if it is a wall.
    Wetting3D(const Mesh<3>& mesh, const Dictionary& schemes,
              const std::vector<std::optional<Dictionary>>& walls, WallVelocity wallVelocity,
              const Log& log);
    Wetting3D(const Wetting3D&) = delete;
    ~Wetting3D();

    /// The wetting model's name, and its default of `schemes.interface`.
    const std::string& description() const { return model_; }
    std::string_view interfaceScheme() const { return interfaceScheme_; }
    /// Whether the curvatures are those of a smoothed alpha, and not the surfaces'.
    bool smoothsCurvature() const { return smoothed_ != nullptr; }
    bool isWall(int wall) const { return laws_[wall].has_value(); }
    /// A wall's angle, if it is constant.
    std::optional<double> constantAngleOf(int wall) const;
    /// Whether any line of any rank has an angle that is not.
    bool hasStiffLines() const { return hasStiffLines_; }

    /// Until this is called, every capillary number is zero.
    void setFluids(const std::array<double, 2>& viscosities, double sigma);
    /// Call before the interface moves for so long.
    void beginStep(const Clock& clock) { clock_ = clock; }

    /// What the walls ask of the surfaces, which must hold their volumes. Collective.
    std::vector<WallAngle> findAngles(Interface3D& interface);

    /// Replaces the curvatures, if the model has its own. Collective.
    void curve(Interface3D& interface);

    /// Where a line crosses an own cell.
    struct Crossing
    {
        Index cell;
        int wall;
        /// In cells, from the cell's centre.
        Point3D middle;
        double length;
        double angle;
        /// Along the wall; positive if the first phase advances.
        double speed;
        /// The unit vector along which the interface leaves the wall.
        Point3D departure;
    };
    std::vector<Crossing> crossingsOf(const Interface3D& interface) const;

    void keep(Archive& archive) { archive.keep("contactLines.areStiff", hasStiffLines_); }

private:
    class Finder;

    const Mesh<3>& mesh_;
    SampledWalls solids_;
    std::string model_;
    std::string_view interfaceScheme_;
    std::vector<std::optional<WallLaw3D>> laws_;
    WallVelocity wallVelocity_;
    WallLaw3D::Fluids fluids_;
    Clock clock_;
    bool hasStiffLines_ = false;
    std::unique_ptr<SmoothedCurvature3D> smoothed_;
};

} // namespace meniscus
