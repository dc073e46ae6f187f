#include <meniscus/core/Registry.hpp>
#include <meniscus/core/Text.hpp>
#include <meniscus/wetting/WallWalk.hpp>
#include <meniscus/wetting/Wetting.hpp>

#include <fmt/core.h>

namespace meniscus
{
namespace
{

constexpr Key wettingKey{"wetting", "the wetting model", "", "arc"};

const SectionKeys schemesKeys{"schemes", "", {wettingKey}};

void refuseWrongWall(const Value& choice, const std::string& wall, bool isSolid)
{
    const auto suits = [isSolid](const WettingModel::Factory& factory)
    { return isSolid ? factory.worksOnSolids : factory.worksOnSides; };
    if (!suits(select<WettingModel>(choice)))
        choice.fail(fmt::format("is {}, which cannot work on the {} '{}'; those that can: {}",
                                choice.text(), isSolid ? "solid" : "side", wall,
                                joined(strategiesWhere<WettingModel>(suits))));
}

/// Where the cut cells have a solid's corner, if they do. Points are in cells from `cell`.
std::optional<Point> cornerInMesh(const Mesh<2>& mesh, Index cell, const Point& corner)
{
    std::optional<Point> drawnBack;
    for (int k = 0; k < 9; ++k)
    {
        const int i = int(std::lround(corner[0])) + k % 3 - 1;
        const int j = int(std::lround(corner[1])) + k / 3 - 1;
        const WallCell* near = mesh.walls().at(cell + i + j * mesh.stride(1));
        if (near == nullptr)
            continue;
        for (const WallSegment& segment : mesh.walls().segmentsOf(*near))
        {
            const Point end = segment.to + Point{double(i), double(j)};
            if (norm(end - corner) < 1e-5)
                return corner;
            if (Rectangle::around({}, 0.49).holds(segment.to) &&
                norm(end - corner) < (drawnBack ? norm(*drawnBack - corner) : 1.5))
                drawnBack = end;
        }
    }
    return drawnBack;
}

} // namespace

Wetting::Wetting(const Mesh<2>& mesh, const Dictionary& schemes,
                 const std::vector<std::optional<Dictionary>>& walls,
                 decltype(WettingContext::wallVelocity) wallVelocity, const Log& log)
    : mesh_(mesh), walls_(walls.size()),
      wallAngles_(walls.size()), context_{std::move(wallVelocity)}
{
    const Value caseWide = schemes[wettingKey];
    const WettingModel::Factory& caseFactory = select<WettingModel>(caseWide);
    models_[modelFor(caseWide, schemes)].walls.isCaseWide = true;

    description_ = caseWide.text();

    for (int w = 0; w < std::ssize(walls); ++w)
    {
        const std::optional<Dictionary>& wall = walls[w];
        isWall_.push_back(wall.has_value());
        if (!wall)
            continue;
        const bool isSolid = w >= firstSolidWall;
        const std::string name = mesh.walls().nameOf(w);
        std::optional<Value> choice = wall->find(wallWettingKey);

        // A model for solids still needs a box to stand in: its sides take the paper's.
        if (!choice && !isSolid && !caseFactory.worksOnSides && mesh.hasSolids())
            choice = Dictionary().get(wettingKey, "embedded");
        if (choice)
            description_ += fmt::format(", {} on {}", choice->text(), name);
        refuseWrongWall(choice.value_or(caseWide), name, isSolid);
        walls_[w] = {modelFor(choice.value_or(caseWide), schemes),
                     AngleLaw::read(*wall, contactAngleKey, mesh.spacing(), log)};
        WettedWalls& shared = models_[walls_[w].model].walls;
        shared.angles[w] = wallAngles_[w] = walls_[w].angle = typicalAngle(w);
        shared.anglesVary = shared.anglesVary || !walls_[w].law->isConstant();
    }
    for (const WallSegment& segment : mesh.walls().segments)
        if (segment.isOwn && walls_[segment.wall].model >= 0 &&
            segment.length() >= WallWalk::shortestSegment)
            ownSegments_.push_back(&segment);
}

int Wetting::modelFor(const Value& choice, const Dictionary& schemes)
{
    const auto known = std::ranges::find(models_, choice.text(),
                                         [](const Model& model) { return model.choice.text(); });
    if (known != models_.end())
        return int(known - models_.begin());
    models_.push_back({choice, select<WettingModel>(choice).make(mesh_, schemes), {}});
    models_.back().walls.angles.resize(walls_.size());
    return int(models_.size()) - 1;
}

void Wetting::expectDiffuseInterface()
{
    leastShare_ = 0.5;
    const auto suits = [](const WettingModel::Factory& factory)
    { return !factory.needsSharpInterface; };
    for (const Model& model : models_)
        if (!suits(select<WettingModel>(model.choice)))
            model.choice.fail(
                fmt::format("is {}, which needs a sharp interface such as plic; those "
                            "that work with this 'interface': {}",
                            model.choice.text(), joined(strategiesWhere<WettingModel>(suits))));
}

std::vector<Heights::Wall> Wetting::columnEnds() const
{
    std::vector<Heights::Wall> ends;
    ends.reserve(walls_.size());
    for (const Wall& wall : walls_)
        ends.push_back(wall.model < 0 ? Heights::Wall::none
                       : models_[wall.model].model->closesColumns(wall.angle)
                           ? Heights::Wall::closes
                           : Heights::Wall::blocks);
    return ends;
}

/// The mean over the wall at the start. Every law is tried everywhere, so bad input shows early.
double Wetting::typicalAngle(int wall) const
{
    const AngleLaw& law = *walls_[wall].law;
    if (law.isConstant())
        return law.limits({}).advancing;
    std::array<double, 2> sums{};
    std::exception_ptr error;
    try
    {
        for (const WallSegment& segment : mesh_.walls().segments)
            if (segment.isOwn && segment.wall == wall)
            {
                const auto [low, high] =
                    law.limits({mesh_.centre(segment.cell) + mesh_.spacing() * segment.middle()});
                sums = {sums[0] + segment.length() * (low + high) / 2, sums[1] + segment.length()};
            }
    }
    catch (const InputError&)
    {
        error = std::current_exception();
    }
    if (mesh_.ranks().any(error != nullptr))
        std::rethrow_exception(error ? error
                                     : std::make_exception_ptr(InputError(
                                           {mesh_.walls().nameOf(wall)},
                                           "the 'contactAngle' is wrong on a part of this wall")));
    mesh_.ranks().sumEach(sums);
    return sums[1] > 0 ? sums[0] / sums[1] : 90 * degree;
}

/// Before it is solved for. A flat wedge's two ends are several cells apart, and must agree on it.
double Wetting::likelyAngle(const ContactLine& line) const
{
    const Wall& wall = walls_[line.wall];
    if (wall.law->isConstant())
        return wall.angle;
    if (const ContactLine* old = predecessorOf(line, Heights::reach))
        return std::min(old->angle, AngleLaw::largest);
    const auto [low, high] = wall.law->limits({positionOf(line), context_.clock.time});
    return (low + high) / 2;
}

/// False if another solid or a side of the domain covers one of its faces.
bool Wetting::isExposed(const Corner& corner) const
{
    for (const int k : {0, 1})
    {
        const Point x =
            corner.point + 1e-2 * mesh_.spacing() * (corner.along(k) + 0.1 * corner.normals[k]);
        if (!mesh_.grid().canvas().extent.holds(x) ||
            std::ranges::any_of(mesh_.walls().solids,
                                [&](const Solid& solid) { return solid.shape->contains(x); }))
            return false;
    }
    return true;
}

/// Of the convex corners that the segment leads to, the one nearest to `x`. Both are in cells.
std::optional<Corner> Wetting::cornerNear(const WallSegment& segment, const Point& x)
{
    constexpr double reach = 2.5;
    if (segment.wall < firstSolidWall)
        return std::nullopt;
    const Point centre = mesh_.centre(segment.cell);
    corners_.clear();
    mesh_.walls().solids[segment.wall - firstSolidWall].shape->addCorners(
        Rectangle::around(centre, reach * mesh_.spacing()), corners_);
    std::optional<Corner> nearest;
    for (Corner corner : corners_)
    {
        if (corner.turn() <= 0 || !isExposed(corner))
            continue;
        const std::optional<Point> kept =
            cornerInMesh(mesh_, segment.cell, (corner.point - centre) / mesh_.spacing());
        if (!kept)
            continue;
        corner.point = *kept;
        const auto leadsThere = [&](int k)
        {
            const Segment face{corner.point, corner.point + corner.lengths[k] / mesh_.spacing() *
                                                                corner.along(k)};
            return face.distanceTo(segment.middle()) < 1 &&
                   dot(corner.normals[k], segment.normal) > 0.1;
        };
        if ((leadsThere(0) || leadsThere(1)) &&
            (!nearest || norm(corner.point - x) < norm(nearest->point - x)))
            nearest = corner;
    }
    return nearest;
}

void Wetting::addLine(const ContactSite& site, const ContactLine& rough, bool endsStep)
{
    const Wall& wall = walls_[rough.wall];
    const WettingModel& model = *models_[wall.model].model;
    ContactSite here = site;
    here.wallAngles = wallAngles_;
    ContactLine before;
    if (const ContactLine* old = predecessorOf(rough))
    {
        before = *old;
        before.point = rough.point - displacement(*old, rough);
        here.previous = &before;
    }
    const std::optional<Corner> corner =
        model.knowsCorners()
            ? cornerNear(site.segment, here.previous != nullptr ? before.point : rough.point)
            : std::nullopt;
    lines_.push_back(
        LineSolver(here, rough.dryward, model, *wall.law, context_, endsStep).solve(corner));
}

void Wetting::locateAt(const WallSegment& segment, const VolumeFraction& alpha,
                       const Heights& heights, bool endsStep)
{
    const Wall& wall = walls_[segment.wall];
    const WettingModel& model = *models_[wall.model].model;
    for (const bool tracksFirst : {true, false})
    {
        const WallWalk walk(alpha, isWall_, tracksFirst, leastShare_);
        if (!walk.holds(segment) ||
            (wall.law->isConstant() && model.tracksFirstPhase(wall.angle) != tracksFirst))
            continue;
        for (const int way : {-1, 1})
        {
            const bool ends = walk.endsAt(segment, way);
            if (!ends && !alpha.isMixed(segment.cell))
                continue;
            ContactLine rough{segment.wall, mesh_.layout().coordinates(segment.cell),
                              segment.middle(), segment.normal,
                              (tracksFirst ? way : -way) * segment.tangent()};
            const double angle = likelyAngle(rough);
            const bool breaksFilm =
                tracksFirst == (angle <= 90 * degree) && walk.breaksFilm(segment, angle);
            if (model.tracksFirstPhase(angle) == tracksFirst &&
                (breaksFilm ? walk.neighbour(segment, -way) != nullptr : ends))
                addLine({alpha, heights, segment, nullptr}, rough, endsStep);
        }
    }
}

void Wetting::locate(const VolumeFraction& alpha, Heights& heights, bool endsStep)
{
    lines_.clear();
    const WallCover cover = coverBy(alpha);
    for (const WallSegment* segment : ownSegments_)
        if (modelOf(*segment).breaksFilms())
            locateByCover(cover, {alpha, heights, *segment, nullptr}, endsStep);
        else
            locateAt(*segment, alpha, heights, endsStep);
    mesh_.ranks().gather(lines_);
    std::ranges::sort(lines_, {},
                      [](const ContactLine& line)
                      { return std::tuple(line.wall, line.cell, line.dryward.components); });

    for (Model& model : models_)
        model.walls.lines.clear();
    for (const ContactLine& line : lines_)
        models_[walls_[line.wall].model].walls.lines.push_back(line);
    claims_.collect(lines_, heights);
}

void Wetting::orient(const VolumeFraction& alpha, Band& band)
{
    claims_.orient(alpha, band);
    for (Model& model : models_)
        model.model->orient(model.walls, alpha, band);
}

void Wetting::curve(const VolumeFraction& alpha, Band& band)
{
    for (Model& model : models_)
        if (model.walls.isCaseWide)
            model.model->curve(model.walls, alpha, band);
    claims_.curve(band);
    for (Model& model : models_)
        if (!model.walls.isCaseWide)
            model.model->curve(model.walls, alpha, band);
}

Point Wetting::positionOf(const ContactLine& line) const
{
    return mesh_.grid().centre(line.cell) + mesh_.spacing() * line.point;
}

/// In cells, by the shortest way round periodic directions.
Point Wetting::displacement(const ContactLine& from, const ContactLine& to) const
{
    Point apart = to.point - from.point;
    for (const int d : {0, 1})
    {
        apart[d] += to.cell[d] - from.cell[d];
        if (mesh_.grid().periodic[d])
            apart[d] = std::remainder(apart[d], mesh_.grid().cells[d]);
    }
    return apart;
}

const ContactLine* Wetting::predecessorOf(const ContactLine& line, double reach) const
{
    const ContactLine* nearest = nullptr;
    double least = reach;
    for (const ContactLine& old : previous_)
        if (const double distance = norm(displacement(old, line));
            distance < least &&
            cross(old.wallNormal, old.dryward) * cross(line.wallNormal, line.dryward) > 0)
        {
            least = distance;
            nearest = &old;
        }
    return nearest;
}

bool Wetting::hasVaryingAngles() const
{
    return std::ranges::any_of(models_,
                               [](const Model& model) { return model.walls.anglesVary; }) ||
           std::ranges::any_of(lines_, &ContactLine::isAtCorner);
}

void Wetting::setFluids(const std::array<double, 2>& viscosities, double sigma, const Point& weight)
{
    buoyancy_ = sigma > 0 ? square(mesh_.spacing()) / sigma * weight : Point{};
    hasTension_ = sigma > 0;
    context_.slowness = sigma > 0 ? std::ranges::max(viscosities) / sigma : 0;
    context_.isFirstMoreViscous = viscosities[0] >= viscosities[1];
}

void Wetting::beginStep(const Clock& clock, const Band& band)
{
    context_.clock = clock;
    previous_ = lines_;
    surpluses_ = claims_.surpluses(mesh_, band, buoyancy_);
}

} // namespace meniscus
