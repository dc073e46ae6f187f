#include <meniscus/geometry/space/Stack3D.hpp>
#include <meniscus/wetting/space/SampledWalls.hpp>

#include <boost/container_hash/hash.hpp>

namespace meniscus
{

std::size_t SampledWalls::Hash::operator()(const Node& node) const noexcept
{
    return boost::hash_range(node.begin(), node.end());
}

auto SampledWalls::at(int wall, const Point3D& x) -> Sample
{
    constexpr double pitch = 0.5;
    const Point3D low{std::floor(x[0] / pitch), std::floor(x[1] / pitch), std::floor(x[2] / pitch)};
    Sample sum;
    for (int corner = 0; corner < 8; ++corner)
    {
        Node node{wall};
        Point3D place;
        double weight = 1;
        for (int d = 0; d < 3; ++d)
        {
            node[d + 1] = int(low[d]) + (corner >> d & 1);
            place[d] = pitch * node[d + 1];
            weight *= 1 - std::abs(x[d] - place[d]) / pitch;
        }
        const auto [entry, isNew] = nodes_.try_emplace(node);
        Sample& sample = entry->second;
        if (isNew)
        {
            const LocalShape solid{*mesh_.walls().solids[wall - Walls3D::firstSolid].shape3D,
                                   mesh_.grid().origin, mesh_.finest().spacing};
            sample = {solid.distance(place), solid.smoothNormal(place)};
        }
        // With half of each node's slope, the distance is exact to second order.
        sum.distance += weight * (sample.distance + dot(sample.normal, x - place) / 2);
        sum.normal += weight * sample.normal;
    }
    if (norm(sum.normal) > 0)
        sum.normal = normalised(sum.normal);
    return sum;
}

} // namespace meniscus
