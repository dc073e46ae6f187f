#include <meniscus/geometry/shapes3D/ShellUnion.hpp>
#include <meniscus/geometry/shapes3D/Splitting.hpp>

#include <fmt/format.h>

#include <map>
#include <numeric>

namespace meniscus
{

namespace
{

using ShellSet = std::vector<int>;
/// The shells round the points just behind a piece, and just in front of it.
using Surroundings = std::array<ShellSet, 2>;
using Pieces = std::map<Surroundings, std::vector<SurfaceTriangle>>;

Surroundings surroundingsOf(const SurfaceTriangle& piece, const TriangleTree& tree,
                            double tolerance)
{
    const Vector<3> centre = (piece.corners[0] + piece.corners[1] + piece.corners[2]) / 3;
    const Vector<3> step = tolerance * normalised(piece.doubleArea());
    return {tree.shellsRound(centre - step), tree.shellsRound(centre + step)};
}

/// A piece with next to no width has no normal to speak of, and its neighbours stand in for it.
bool isSliver(const SurfaceTriangle& piece, double tolerance)
{
    // Far below any gap that counts, and far above the rounding of doubles.
    constexpr double widthInTolerances = 1e-3;
    const Bounds box = piece.bounds();
    return norm(piece.doubleArea()) <= widthInTolerances * tolerance * norm(box.max - box.min);
}

bool holds(const ShellSet& set, int shell)
{
    return std::ranges::binary_search(set, shell);
}

/// Splits the shells where they meet, and sorts the pieces by their surroundings.
Pieces piecesOf(const TriangleTree& tree, const std::vector<int>& senses, double tolerance)
{
    Pieces pieces;
    const auto add = [&](const SurfaceTriangle& piece)
    {
        if (!isSliver(piece, tolerance))
            pieces[surroundingsOf(piece, tree, tolerance)].push_back(piece);
    };
    std::vector<std::vector<SurfaceTriangle>> whole(senses.size());
    std::vector<bool> isTouched(senses.size());
    for (const SurfaceTriangle& triangle : tree.triangles())
    {
        if (isSliver(triangle, tolerance))
            continue;
        const auto contacts = senses.size() > 1 ? contactsOf(triangle, tree, tolerance)
                                                : std::vector<SurfaceTriangle>();
        if (contacts.empty())
            whole[triangle.shell].push_back(triangle);
        else
        {
            isTouched[triangle.shell] = true;
            std::ranges::for_each(splitBy(triangle, contacts, tolerance), add);
        }
    }
    for (std::size_t shell = 0; shell < whole.size(); ++shell)
        if (isTouched[shell] || senses[shell] == 0)
            std::ranges::for_each(whole[shell], add);
        else if (!whole[shell].empty())
        {
            // All have the same surroundings, and the largest tells them most surely.
            const SurfaceTriangle largest = std::ranges::max(
                whole[shell], {}, [](const SurfaceTriangle& t) { return norm(t.doubleArea()); });
            std::ranges::move(whole[shell],
                              std::back_inserter(pieces[surroundingsOf(largest, tree, tolerance)]));
        }
    return pieces;
}

/// How one shell lies to the others.
struct Placing
{
    /// Those that hold all of it, itself included.
    ShellSet holders;
    /// Whether it overlaps one that faces out.
    bool meetsOutward = false;
};

std::vector<Placing> placingsOf(const Pieces& pieces, const std::vector<int>& senses)
{
    std::vector<Placing> placings(senses.size());
    for (const auto& entry : pieces)
        for (const SurfaceTriangle& piece : entry.second)
            for (const ShellSet& side : entry.first)
                if (holds(side, piece.shell))
                {
                    Placing& placing = placings[piece.shell];
                    if (placing.holders.empty())
                        placing.holders = side;
                    std::erase_if(placing.holders, [&](int other) { return !holds(side, other); });
                    placing.meetsOutward =
                        placing.meetsOutward ||
                        std::ranges::any_of(side, [&](int other) { return senses[other] > 0; });
                }
    return placings;
}

std::vector<bool> findCavities(const Shells& shells, const std::vector<Placing>& placings,
                               std::vector<std::string>& warnings)
{
    const auto depthOf = [&](int shell) { return placings[shell].holders.size(); };
    std::vector<int> order(placings.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, depthOf);
    std::vector<bool> isCavity(placings.size());
    std::vector<std::string> alike;
    std::vector<std::string> opposed;
    for (const int shell : order)
    {
        std::optional<int> parent;
        for (const int holder : placings[shell].holders)
            if (depthOf(holder) < depthOf(shell) && (!parent || depthOf(holder) > depthOf(*parent)))
                parent = holder;
        const std::string place =
            fmt::format("{:g}", fmt::join(shells.places[shell].components, " "));
        if (parent && shells.senses[shell] * shells.senses[*parent] > 0)
            alike.push_back(place);
        else if (parent)
            isCavity[shell] = !isCavity[*parent];
        else if (shells.senses[shell] < 0 && placings[shell].meetsOutward)
            opposed.push_back(place);
    }
    warnOfDoubtfulBodies(alike, opposed, warnings);
    return isCavity;
}

} // namespace

ShellUnion::ShellUnion(const Shells& shells, double tolerance, std::vector<std::string>& warnings)
    : shells_(shells.triangles)
{
    const Pieces pieces = piecesOf(shells_, shells.senses, tolerance);
    isCavity_ = findCavities(shells, placingsOf(pieces, shells.senses), warnings);
    std::vector<SurfaceTriangle> walls;
    for (const auto& [sides, triangles] : pieces)
        if (const bool facesSolid = isSolidWithin(sides[1]); facesSolid != isSolidWithin(sides[0]))
            for (SurfaceTriangle wall : triangles)
            {
                if (facesSolid)
                    std::swap(wall.corners[0], wall.corners[1]);
                walls.push_back(wall);
            }
    walls_ = TriangleTree(std::move(walls));
}

bool ShellUnion::isSolidWithin(const std::vector<int>& shells) const
{
    return 2 * std::ranges::count_if(shells, [&](int shell) { return isCavity_[shell]; }) <
           std::ssize(shells);
}

} // namespace meniscus
