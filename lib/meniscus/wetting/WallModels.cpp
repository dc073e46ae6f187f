#include <meniscus/core/Text.hpp>
#include <meniscus/wetting/WallModels.hpp>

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

} // namespace

WallModels::WallModels(const Mesh<2>& mesh, const Dictionary& schemes,
                       const std::vector<std::optional<Dictionary>>& dictionaries, const Log& log)
    : MeshFollower(mesh), walls(dictionaries.size()), angles(dictionaries.size()), mesh_(mesh),
      schemes_(schemes)
{
    const Value caseWide = schemes[wettingKey];
    const WettingModel::Factory& caseFactory = select<WettingModel>(caseWide);
    models[modelFor(caseWide, schemes)].walls.isCaseWide = true;

    description = caseWide.text();

    for (int w = 0; w < std::ssize(dictionaries); ++w)
    {
        const std::optional<Dictionary>& wall = dictionaries[w];
        isWall.push_back(wall.has_value());
        if (!wall)
            continue;
        const bool isSolid = w >= firstSolidWall;
        const std::string name = mesh.walls().nameOf(w);
        std::optional<Value> choice = wall->find(wallWettingKey);

        // A model for solids still needs a box to stand in: its sides take the paper's.
        if (!choice && !isSolid && !caseFactory.worksOnSides && mesh.hasSolids())
            choice = Dictionary().get(wettingKey, "embedded");
        if (choice)
            description += fmt::format(", {} on {}", choice->text(), name);
        refuseWrongWall(choice.value_or(caseWide), name, isSolid);
        walls[w] = {modelFor(choice.value_or(caseWide), schemes),
                    AngleLaw::read(*wall, contactAngleKey, mesh.finest().spacing, log)};
        WettedWalls& shared = models[walls[w].model].walls;
        shared.angles[w] = angles[w] = walls[w].angle = typicalAngle(w);
        shared.anglesVary = shared.anglesVary || !walls[w].law->isConstant();
    }
}

void WallModels::followMesh()
{
    for (Model& model : models)
        model.model = select<WettingModel>(model.choice).make(mesh_, schemes_);
}

int WallModels::modelFor(const Value& choice, const Dictionary& schemes)
{
    const auto known = std::ranges::find(models, choice.text(),
                                         [](const Model& model) { return model.choice.text(); });
    if (known != models.end())
        return int(known - models.begin());
    models.push_back({choice, select<WettingModel>(choice).make(mesh_, schemes), {}});
    models.back().walls.angles.resize(walls.size());
    return int(models.size()) - 1;
}

void WallModels::refuseSharpOnly() const
{
    const auto suits = [](const WettingModel::Factory& factory)
    { return !factory.needsSharpInterface; };
    for (const Model& model : models)
        if (!suits(select<WettingModel>(model.choice)))
            model.choice.fail(
                fmt::format("is {}, which needs a sharp interface such as plic; those "
                            "that work with this 'interface': {}",
                            model.choice.text(), joined(strategiesWhere<WettingModel>(suits))));
}

std::vector<Heights::Wall> WallModels::columnEnds() const
{
    std::vector<Heights::Wall> ends;
    ends.reserve(walls.size());
    for (const Wall& wall : walls)
        ends.push_back(wall.model < 0 ? Heights::Wall::none
                       : models[wall.model].model->closesColumns(wall.angle)
                           ? Heights::Wall::closes
                           : Heights::Wall::blocks);
    return ends;
}

/// The mean over the wall at the start. Every law is tried everywhere, so bad input shows early.
double WallModels::typicalAngle(int wall) const
{
    const AngleLaw& law = *walls[wall].law;
    if (law.isConstant())
        return law.limits({}).advancing;
    std::array<double, 2> sums{};
    std::exception_ptr error;
    try
    {
        for (const WallSegment& segment : mesh_.walls().segments)
            if (segment.isOwn && segment.wall == wall)
            {
                const double spacing = mesh_.metricAt(segment.cell).spacing;
                const double length = segment.length() * (spacing / mesh_.finest().spacing);
                const auto [low, high] =
                    law.limits({mesh_.centre(segment.cell) + spacing * segment.middle()});
                sums = {sums[0] + length * (low + high) / 2, sums[1] + length};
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

} // namespace meniscus
