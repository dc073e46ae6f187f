#include <meniscus/interface/space/SmallBodies.hpp>

#include <boost/container/static_vector.hpp>

namespace meniscus
{
namespace
{

/// Cells of less weight hold wisps and films, which join no two bodies.
constexpr double leastWeight = 1e-3;

struct Link
{
    std::size_t to;
    Coordinates<3> steps;
};
using Links = boost::container::static_vector<Link, Cube<3>::block.size()>;

/// Calls `visit(group)` for the connected groups of nodes that fit into a box, with each node's
/// steps from the first. `follow(node, links)` adds its links, and is false if one leads into
/// something large.
template <class Follow, class Visit>
void forEachSmallGroup(std::size_t count, int widest, const Follow& follow, const Visit& visit)
{
    std::vector<std::size_t> seeds(count, count);
    std::vector<Coordinates<3>> places(count);
    std::vector<Link> group;
    for (std::size_t seed = 0; seed < count; ++seed)
    {
        if (seeds[seed] != count)
            continue;
        seeds[seed] = seed;
        group = {{seed, {}}};
        Coordinates<3> low{};
        Coordinates<3> high{};
        bool isSmall = true;
        for (std::size_t next = 0; next < group.size() && isSmall; ++next)
        {
            Links links;
            isSmall = follow(group[next].to, links);
            for (auto [to, place] : links)
            {
                for (int d = 0; d < 3; ++d)
                {
                    place[d] += group[next].steps[d];
                    low[d] = std::min(low[d], place[d]);
                    high[d] = std::max(high[d], place[d]);
                    isSmall = isSmall && high[d] - low[d] < widest;
                }
                if (seeds[to] == count)
                {
                    seeds[to] = seed;
                    places[to] = place;
                    group.push_back({to, place});
                }
                // Only a large group is left unfinished, and one that meets itself is periodic.
                isSmall = isSmall && seeds[to] == seed && places[to] == place;
            }
        }
        if (isSmall)
            visit(group);
    }
}

struct Sent
{
    /// Bits, as in Site3D.
    std::uint32_t joined;
    std::uint8_t mirrors;
    /// About its own centre.
    BodyCell part;

    const Coordinates<3>& cell() const { return part.cell; }
};

/// Calls `visit(entry, its place in the block)` for the neighbours of the same body.
template <class Visit>
void forEachJoined(const Surfaces& surfaces, const Site3D& site, const Visit& visit)
{
    surfaces.forEachCellAround(site,
                               [&](Index cell, const Coordinates<3>& steps)
                               {
                                   const Surfaces::Entry* near = surfaces.at(cell);
                                   if (near != nullptr && near->surface.weight > leastWeight)
                                       visit(*near, steps);
                               });
}

Sent describe(const Layout<3>& layout, const Surfaces& surfaces, std::span<const WallAngle> angles,
              std::size_t entry)
{
    const auto& [site, isOwn, surface] = surfaces.entries()[entry];
    Sent sent{0,
              site.mirrors,
              {layout.coordinates(site.cell),
               {},
               {},
               surface.quadric.point,
               surface.quadric.normal,
               surface.weight * surface.freedom(),
               {},
               0,
               0}};
    forEachJoined(surfaces, site,
                  [&](const Surfaces::Entry&, const Coordinates<3>& steps) {
                      sent.joined |= 1U << (steps[0] + 1 + 3 * (steps[1] + 1) + 9 * (steps[2] + 1));
                  });
    BodyCell& part = sent.part;
    for (auto angle = std::ranges::lower_bound(angles, entry, {}, &WallAngle::entry);
         angle != angles.end() && angle->entry == entry; ++angle)
    {
        part.wallWeight += angle->weight;
        const double share = angle->weight / part.wallWeight;
        part.wall.normal += share * (angle->wall.normal - part.wall.normal);
        part.wall.offset += share * (angle->wall.offset - part.wall.offset);
        part.cosine += share * (std::cos(angle->angle) - part.cosine);
    }
    return sent;
}

/// Of all ranks, in the order of their coordinates: the cells whose body is small within their
/// patch.
std::vector<Sent> gatherCandidates(const Layout<3>& layout, const Surfaces& surfaces,
                                   std::span<const WallAngle> angles, int widest)
{
    const std::span<const Surfaces::Entry> entries = surfaces.entries();
    std::vector<Sent> sent;
    forEachSmallGroup(
        entries.size(), widest,
        [&](std::size_t k, Links& links)
        {
            if (!entries[k].isOwn || !(entries[k].surface.weight > leastWeight))
                return false;
            forEachJoined(surfaces, entries[k].site,
                          [&](const Surfaces::Entry& near, const Coordinates<3>& steps)
                          {
                              if (near.isOwn)
                                  links.push_back({std::size_t(&near - entries.data()), steps});
                          });
            return true;
        },
        [&](const std::vector<Link>& group)
        {
            for (const Link& link : group)
                sent.push_back(describe(layout, surfaces, angles, link.to));
        });
    layout.ranks().gather(sent);
    std::ranges::sort(sent, {}, &Sent::cell);
    return sent;
}

/// Adds the body's image in the plane across `d`. False if the two are too wide.
bool addImage(std::vector<BodyCell>& body, int d, double plane, int widest)
{
    for (std::size_t k = 0, count = body.size(); k < count; ++k)
    {
        BodyCell image = body[k];
        if (2 * std::abs(image.centre[d] - plane) > widest)
            return false;
        image.entry.reset();
        image.centre[d] = 2 * plane - image.centre[d];
        image.point[d] = 2 * plane - image.point[d];
        image.normal[d] *= -1;
        image.wall.offset -= 2 * plane * image.wall.normal[d];
        image.wall.normal[d] *= -1;
        body.push_back(image);
    }
    return true;
}

/// Empty if it is too wide with its images, or has no own cell.
std::vector<BodyCell> assemble(const Layout<3>& layout, const Surfaces& surfaces,
                               const std::vector<Sent>& sent, const std::vector<Link>& group,
                               int widest)
{
    std::vector<BodyCell> body;
    Cube<3>::PerSide<std::optional<double>> mirrors;
    for (const auto& [k, steps] : group)
    {
        BodyCell& part = body.emplace_back(sent[k].part);
        if (const std::optional<Index> cell = layout.ownIndex(sent[k].cell()))
            part.entry = surfaces.at(*cell) - surfaces.entries().data();
        part.centre = {double(steps[0]), double(steps[1]), double(steps[2])};
        part.point += part.centre;
        part.wall = part.wall.seenFrom(-part.centre);
        for (int side = 0; side < Cube<3>::sides; ++side)
            if ((sent[k].mirrors >> side & 1) != 0)
                mirrors[side] = steps[directionOf(side)] + outwardSign(side) / 2.0;
    }
    if (std::ranges::none_of(body, [](const BodyCell& part) { return part.entry.has_value(); }))
        return {};
    for (int d = 0; d < 3; ++d)
    {
        const std::optional<double>& low = mirrors[sideOf(d, false)];
        const std::optional<double>& high = mirrors[sideOf(d, true)];
        // Between two mirrors, it has no end.
        if (const std::optional<double> plane = low ? low : high;
            (low && high) || (plane && !addImage(body, d, *plane, widest)))
            return {};
    }
    return body;
}

} // namespace

std::vector<std::vector<BodyCell>> findSmallBodies(const Layout<3>& layout,
                                                   const Surfaces& surfaces,
                                                   std::span<const WallAngle> angles, int widest)
{
    const std::vector<Sent> sent = gatherCandidates(layout, surfaces, angles, widest);
    std::vector<std::vector<BodyCell>> bodies;
    forEachSmallGroup(
        sent.size(), widest,
        [&](std::size_t k, Links& links)
        {
            for (std::uint32_t left = sent[k].joined; left != 0; left &= left - 1)
            {
                const Coordinates<3>& steps = Cube<3>::block[std::countr_zero(left)];
                const Coordinates<3>& at = sent[k].cell();
                const Coordinates<3> cell =
                    layout.wrapped({at[0] + steps[0], at[1] + steps[1], at[2] + steps[2]});
                const auto found = std::ranges::lower_bound(sent, cell, {}, &Sent::cell);
                if (found == sent.end() || found->cell() != cell)
                    return false;
                links.push_back({std::size_t(found - sent.begin()), steps});
            }
            return true;
        },
        [&](const std::vector<Link>& group)
        {
            if (std::vector<BodyCell> body = assemble(layout, surfaces, sent, group, widest);
                !body.empty())
                bodies.push_back(std::move(body));
        });
    return bodies;
}

} // namespace meniscus
