#pragma once

#include <meniscus/core/Clock.hpp>
#include <meniscus/wetting/AngleLaw.hpp>
#include <meniscus/wetting/WettingModel.hpp>

namespace meniscus
{

/// What an angle law needs to know of the run.
struct WettingContext
{
    /// At a point of a wall, with its normal, at a time.
    std::function<Point(int wall, const Point& x, const Point& normal, double t)> wallVelocity;
    /// The end of the step, and its length.
    Clock clock{};
    /// The larger viscosity over the surface tension.
    double slowness = 0;
    bool isFirstMoreViscous = true;
};

/// Finds one contact line's angle and place together.
///
/// A model's contact point moves back as its angle grows, and a law's angle grows with the speed.
/// Taken in turn they would blow up, and a pinned line would creep. So the model is asked at one
/// angle after another, until its point and the law agree.
class LineSolver
{
public:
    /// The site's previous line has its point relative to the site's cell. Unless this `endsStep`,
    /// its angle is kept.
    LineSolver(const ContactSite& site, const Point& dryward, const WettingModel& model,
               const AngleLaw& law, const WettingContext& context, bool endsStep)
        : site_(site), before_(site.previous), dryward_(dryward), model_(model), law_(law),
          context_(context), endsStep_(endsStep)
    {
    }

    /// `corner`, if there is one nearby, is in cells from the site's.
    ContactLine solve(const std::optional<Corner>& corner);

private:
    /// The wall as the model is to see it.
    struct Face
    {
        WallSegment segment;
        Point dryward;
        std::optional<ContactSite::Beside> corner{};
    };

    void fit(const Face& face, double angle);
    double slipOfLine() const;
    LineMotion motionAt(const Point& point, double speed) const;
    void solveOn(const Face& face);

    Face faceAt(const Corner& corner, double turn, const Point& start) const;
    int solveAtCorner(const Corner& corner);
    void solveBeside(const Corner& corner);

    const ContactSite& site_;
    const ContactLine* before_;
    Point dryward_;
    const WettingModel& model_;
    const AngleLaw& law_;
    const WettingContext& context_;
    bool endsStep_;
    /// The last fit.
    ContactLine line_;
};

} // namespace meniscus
