#include <meniscus/core/Registry.hpp>
#include <meniscus/core/Text.hpp>
#include <meniscus/flow/input/InputWarnings.hpp>
#include <meniscus/wetting/Wetting.hpp>

#include <fmt/core.h>

namespace meniscus
{
namespace
{

/// Just over pi: every contact angle in radians is under it, and next to none in degrees.
constexpr double leastLikelyAngle = 3.2;

struct Angle
{
    std::string key;
    Value value;
};

/// Goes by the keys that laws declare, so it serves a plug-in's law too.
void addAngles(const Dictionary& dictionary, const Key& key, const std::string& prefix,
               std::vector<Angle>& angles)
{
    const std::string path = prefix + std::string(key.name);
    if (!dictionary.isSection(key.name))
    {
        if (const std::optional<Value> value = dictionary.find(key); value && !value->isList())
            angles.push_back({path, *value});
        return;
    }
    const Dictionary law = dictionary.section(key.name);
    if (const std::optional<Value> type = law.find(Key{"type"}))
        for (const Key& own : findStrategy(AngleLaw::family, *type).keys)
            if (own.unit == contactAngleKey.unit)
                addAngles(law, own, path + ".", angles);
}

/// Over this rank's part of the wall, and over the run. Infinite if that cannot be told.
double largestOn(int wall, const Value& angle, const Mesh<2>& mesh, double endTime)
{
    constexpr int intervals = 16;
    if (angle.isNumber())
        return angle.number();
    try
    {
        const Formula formula = angle.formula();
        double largest = 0;
        for (const WallSegment& segment : mesh.walls().segments)
            for (int k = 0; segment.isOwn && segment.wall == wall &&
                            k <= (formula.dependsOnTime() ? intervals : 0);
                 ++k)
                largest = std::max(largest, formula(mesh.centre(segment.cell) +
                                                        mesh.finest().spacing * segment.middle(),
                                                    endTime * k / intervals));
        return largest;
    }
    catch (const InputError&)
    {
        // A law may take a word here, and an expression need have no value where no line comes.
        return INFINITY;
    }
}

} // namespace

void warnOfRadians(const Domain& domain, double endTime, const Log& log)
{
    // An entry that stands for several sides is judged once, over all of them.
    std::vector<Angle> entries;
    std::vector<double> largest;
    std::map<std::array<std::string, 3>, std::size_t> places;
    for (int wall = 0; wall < std::ssize(domain.walls()); ++wall)
    {
        std::vector<Angle> angles;
        if (const std::optional<Dictionary>& entry = domain.walls()[wall])
            addAngles(*entry, contactAngleKey, "", angles);
        for (const auto& [key, value] : angles)
        {
            const std::string text = value.isNumber() ? exactText(value.number()) : value.text();
            const auto [place, isNew] =
                places.try_emplace({value.where().text(), key, text}, entries.size());
            if (isNew)
                entries.push_back({key, value});
            largest.resize(entries.size());
            double& most = largest[place->second];
            most = std::max(most, largestOn(wall, value, domain.mesh(), endTime));
        }
    }
    domain.mesh().ranks().maxEach(largest);
    for (std::size_t k = 0; k < entries.size(); ++k)
        if (const auto& [key, value] = entries[k]; largest[k] > 0 && largest[k] < leastLikelyAngle)
            log.warn(value.where(),
                     fmt::format("angles are in degrees, so this '{}' is very small; {}{:.4g} "
                                 "radians would be {:.4g}",
                                 key, value.isNumber() ? "" : "its largest value of ", largest[k],
                                 largest[k] / degree));
}

} // namespace meniscus
