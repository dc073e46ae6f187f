#pragma once

#include <meniscus/core/Log.hpp>
#include <meniscus/core/Registry.hpp>
#include <meniscus/wetting/AngleLaw.hpp>
#include <meniscus/wetting/WettingModel.hpp>

#include <cassert>

namespace meniscus
{

constexpr Key contactAngleKey{
    "contactAngle", "through the first phase: a number, an expression, or a law", "degrees", "90"};
constexpr Key wallWettingKey{"wetting", "this wall's wetting model, instead of schemes.wetting"};

/// The wetting model and the angle law that the case gives each wall.
class WallModels : public MeshFollower
{
public:
    /// `dictionaries` has an entry for each side and solid: its dictionary, if it is a wall.
    WallModels(const Mesh<2>& mesh, const Dictionary& schemes,
               const std::vector<std::optional<Dictionary>>& dictionaries, const Log& log);

    /// Makes the models anew, since they may have lists of cells.
    void followMesh() override;

    struct Model
    {
        Value choice;
        std::unique_ptr<WettingModel> model;
        WettedWalls walls;
    };

    struct Wall
    {
        /// Its place in `models`; -1 for a side that is no wall.
        int model = -1;
        std::unique_ptr<AngleLaw> law{};
        /// If it varies, a typical one.
        double angle = 0;
    };

    /// The first is the case's own.
    std::vector<Model> models;
    /// These three have an entry for each side and solid.
    std::vector<Wall> walls;
    std::vector<std::optional<double>> angles;
    std::vector<bool> isWall;
    std::string description;

    const WettingModel& modelOf(int wall) const
    {
        assert(isWall[wall]);
        return *models[walls[wall].model].model;
    }
    /// Throws InputError if a model cannot work with an interface that is not sharp.
    void refuseSharpOnly() const;
    /// How each side and solid ends the columns of height functions.
    std::vector<Heights::Wall> columnEnds() const;

private:
    int modelFor(const Value& choice, const Dictionary& schemes);
    double typicalAngle(int wall) const;

    const Mesh<2>& mesh_;
    Dictionary schemes_;
};

} // namespace meniscus
