#include <meniscus/wetting/Wetting.hpp>
#include <meniscus/wetting/lines/Films.hpp>

#include <fmt/core.h>

namespace meniscus
{

Wetting::Wetting(const Mesh<2>& mesh, const Dictionary& schemes,
                 const std::vector<std::optional<Dictionary>>& walls,
                 decltype(WettingContext::wallVelocity) wallVelocity, const Log& log)
    : mesh_(mesh), log_(log), walls_(mesh, schemes, walls, log), context_{std::move(wallVelocity)},
      history_(mesh.grid()), finder_(mesh, walls_, history_, context_)
{
}

void Wetting::expectDiffuseInterface()
{
    walls_.refuseSharpOnly();
    finder_.expectDiffuseInterface();
}

Point Wetting::positionOf(const ContactLine& line) const
{
    return mesh_.grid().centre(line.cell) + mesh_.finest().spacing * line.point;
}

std::span<const Index> Wetting::locate(const VolumeFraction& alpha, const Heights& heights,
                                       bool endsStep)
{
    finder_.find(alpha, heights, endsStep, lines_);
    reportDroppedCells();
    for (WallModels::Model& model : walls_.models)
        model.walls.lines.clear();
    for (const ContactLine& line : lines_)
        walls_.models[walls_.walls[line.wall].model].walls.lines.push_back(line);
    claims_.collect(lines_, mesh_.layout());
    return claims_.ends();
}

void Wetting::reportDroppedCells()
{
    for (const ContactLine& line : lines_)
        if (line.droppedCount > 0 && !std::exchange(hasWarnedOfDroppedCells_, true))
        {
            const Value& model = walls_.models[walls_.walls[line.wall].model].choice;
            log_.warn(model.where(),
                      fmt::format("the wetting model {} gives {} cells to one contact line, which "
                                  "has room for {}; the others are fitted as in the bulk",
                                  model.text(), line.governedCount + line.droppedCount,
                                  ContactLine::mostGoverned));
        }
}

void Wetting::orient(const VolumeFraction& alpha, Band& band)
{
    claims_.orient(alpha, band);
    for (WallModels::Model& model : walls_.models)
        model.model->orient(model.walls, alpha, band);
}

void Wetting::curve(const VolumeFraction& alpha, Band& band)
{
    for (WallModels::Model& model : walls_.models)
        if (model.walls.isCaseWide)
            model.model->curve(model.walls, alpha, band);
    claims_.curve(band);
    for (WallModels::Model& model : walls_.models)
        if (!model.walls.isCaseWide)
            model.model->curve(model.walls, alpha, band);
}

bool Wetting::hasVaryingAngles() const
{
    return std::ranges::any_of(walls_.models, [](const WallModels::Model& model)
                               { return model.walls.anglesVary; }) ||
           std::ranges::any_of(lines_, &ContactLine::isAtCorner);
}

AngleLaw::Limits Wetting::limitsOf(const ContactLine& line, double time, double shift,
                                   double speed) const
{
    return walls_.walls[line.wall].law->limits(
        {positionOf(line) + shift * mesh_.finest().spacing * line.dryward, time,
         context_.slowness * speed, context_.slowness * line.meanSpeed, context_.isFirstMoreViscous,
         speed, line.meanSpeed});
}

std::optional<Value> Wetting::explicitOnlyModel() const
{
    for (const WallModels::Model& model : walls_.models)
        if (!select<WettingModel>(model.choice).allowsImplicitTension)
            return model.choice;
    return std::nullopt;
}

void Wetting::setFluids(const std::array<double, 2>& viscosities, double sigma, const Point& weight)
{
    buoyancy_ = sigma > 0 ? square(mesh_.finest().spacing) / sigma * weight : Point{};
    hasTension_ = sigma > 0;
    context_.slowness = sigma > 0 ? std::ranges::max(viscosities) / sigma : 0;
    context_.isFirstMoreViscous = viscosities[0] >= viscosities[1];
}

void Wetting::beginStep(const Clock& clock, const Band& band)
{
    context_.clock = clock;
    history_.remember(lines_);
    surpluses_ = claims_.surpluses(mesh_, band, buoyancy_);
}

std::vector<Transfer> Wetting::dewet(const VolumeFraction& alpha) const
{
    if (!hasTension_)
        return {};
    std::vector<Transfer> transfers = surpluses_;
    addDewetting(alpha, walls_, finder_, lines_, transfers);
    return transfers;
}

void Wetting::keep(Archive& archive, const Clock& clock)
{
    history_.keep(archive);
    if (archive.isLoading())
        context_.clock = clock;
}

} // namespace meniscus
