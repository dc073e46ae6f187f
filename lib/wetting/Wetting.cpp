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

double readAngle(const Value& value, const Log& log)
{
    const double degrees = value.number();
    if (degrees <= 0 || degrees >= 180)
        value.fail(fmt::format("must lie between 0 and 180 degrees, but is {:g}", degrees));
    if (degrees < 3.2)
        log.warn(value.where(), fmt::format("angles are in degrees, so this 'contactAngle' is very "
                                            "small; {:g} radians would be {:.4g}",
                                            degrees, degrees / degree));
    return degrees * degree;
}

void refuseWrongWall(const Value& choice, const std::string& wall, bool isSolid)
{
    const auto suits = [isSolid](const WettingModel::Factory& factory)
    { return isSolid ? factory.worksOnSolids : factory.worksOnSides; };
    if (!suits(select<WettingModel>(choice)))
        choice.fail(fmt::format("is {}, which cannot work on the {} '{}'; those that can: {}",
                                choice.text(), isSolid ? "solid" : "side", wall,
                                joined(strategiesWhere<WettingModel>(suits))));
}

} // namespace

Wetting::Wetting(const Mesh<2>& mesh, const Dictionary& schemes,
                 const std::vector<std::optional<Dictionary>>& walls, const Log& log)
    : mesh_(mesh), walls_(walls.size())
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
                     readAngle((*wall)[contactAngleKey], log)};
        models_[walls_[w].model].walls.angles[w] = walls_[w].angle;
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

void Wetting::locateAt(const WallSegment& segment, const VolumeFraction& alpha,
                       const Heights& heights)
{
    const Wall& wall = walls_[segment.wall];
    const WettingModel& model = *models_[wall.model].model;
    const bool tracksFirst = model.tracksFirstPhase(wall.angle);
    const WallWalk walk(alpha, isWall_, tracksFirst, leastShare_);
    if (!walk.holds(segment))
        return;
    const bool breaksFilm =
        tracksFirst == (wall.angle <= 90 * degree) && walk.breaksFilm(segment, wall.angle);
    for (const int way : {-1, 1})
    {
        if (breaksFilm ? walk.neighbour(segment, -way) == nullptr : !walk.endsAt(segment, way))
            continue;
        ContactLine line{segment.wall, mesh_.layout().coordinates(segment.cell)};
        line.angle = wall.angle;
        line.wallNormal = segment.normal;
        line.dryward = (tracksFirst ? way : -way) * segment.tangent();
        const Line straight = alpha.lineIn(segment.cell, line.normal());
        const double along = -straight.level(segment.middle()) / std::sin(wall.angle);
        line.point = segment.middle() + std::clamp(along, -1.0, 1.0) * line.dryward;
        model.fit({alpha, heights, segment, predecessorOf(line)}, line);
        lines_.push_back(line);
    }
}

void Wetting::locate(const VolumeFraction& alpha, Heights& heights)
{
    lines_.clear();
    for (const WallSegment* segment : ownSegments_)
        locateAt(*segment, alpha, heights);
    mesh_.ranks().gather(lines_);
    std::ranges::sort(lines_, {},
                      [](const ContactLine& line)
                      { return std::tuple(line.wall, line.cell, line.dryward.components); });

    for (Model& model : models_)
        model.walls.lines.clear();
    claims_.clear();
    for (const ContactLine& line : lines_)
    {
        models_[walls_[line.wall].model].walls.lines.push_back(line);
        for (const GovernedCell& governed : line.governed())
            forEachImage(mesh_.layout(),
                         {line.cell[0] + governed.offset[0], line.cell[1] + governed.offset[1]},
                         mesh_.layout().halo(),
                         [&](Index cell)
                         {
                             claims_.push_back({cell, &governed});
                             if (governed.endsInterface)
                                 heights.markContactLine(cell);
                         });
    }
    // Where two lines claim a cell, the one that ends there comes last, and wins.
    std::ranges::sort(
        claims_, {},
        [](const Claim& claim)
        { return std::tuple(claim.cell, claim.governed->endsInterface, claim.governed); });
}

void Wetting::orient(const VolumeFraction& alpha, Band& band)
{
    for (const Claim& claim : claims_)
        if (InterfaceCell* item = band.at(claim.cell))
        {
            item->line = alpha.lineIn(claim.cell, claim.governed->normal);
            item->bend = claim.governed->bend;
        }
    for (Model& model : models_)
        model.model->orient(model.walls, alpha, band);
}

void Wetting::curve(const VolumeFraction& alpha, Band& band)
{
    for (Model& model : models_)
        if (model.walls.isCaseWide)
            model.model->curve(model.walls, alpha, band);
    for (const Claim& claim : claims_)
        if (InterfaceCell* item = band.at(claim.cell); item != nullptr && claim.governed->bend)
            item->bend = claim.governed->bend;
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

const ContactLine* Wetting::predecessorOf(const ContactLine& line) const
{
    const ContactLine* nearest = nullptr;
    double least = 4;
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

void Wetting::track(double deltaT)
{
    for (ContactLine& line : lines_)
        if (const ContactLine* old = predecessorOf(line))
            line.speed = dot(displacement(*old, line), line.dryward) * mesh_.spacing() / deltaT;
    previous_ = lines_;
}

} // namespace meniscus
