#include <meniscus/flow/implicit/FaceGraph.hpp>

#include <boost/pending/disjoint_sets.hpp>

#include <queue>

namespace meniscus
{
namespace
{

constexpr long ground = Unknowns::none;
constexpr long noBase = -1;
/// A face that is open by less than this costs the factors six digits or more.
constexpr double widestSliver = 0.01;

using Sets = boost::disjoint_sets_with_storage<>;

long vertexAt(const Grid<2>& grid, Coordinates<2> at)
{
    for (const int d : {0, 1})
        if (grid.periodic[d])
            at[d] %= grid.cells[d];
    return at[0] + at[1] * (grid.cells[0] + 1L);
}

/// The ends of a cell's lower face.
std::array<long, 2> endsOf(const Grid<2>& grid, const Coordinates<2>& cell, int d)
{
    const long corner = vertexAt(grid, cell);
    const long other = vertexAt(grid, {cell[0] + d, cell[1] + 1 - d});
    return d == 0 ? std::array{corner, other} : std::array{other, corner};
}

/// The stream function is the same at both ends of a face that has no unknown. Returns one vertex
/// of the piece that each is so joined to. `isUnknown` has two faces for each vertex.
std::vector<long> findPieces(const Grid<2>& grid, const std::vector<bool>& isUnknown)
{
    std::vector<long> pieceOf(isUnknown.size() / 2);
    Sets pieces(pieceOf.size());
    for (const int d : {0, 1})
        for (int j = 0; j < grid.cells[1] + d; ++j)
            for (int i = 0; i < grid.cells[0] + 1 - d; ++i)
                if (const auto ends = endsOf(grid, {i, j}, d); !isUnknown[2 * ends[d] + d])
                    pieces.union_set(ends[0], ends[1]);
    for (long vertex = 0; vertex < std::ssize(pieceOf); ++vertex)
        pieceOf[vertex] = long(pieces.find_set(vertex));
    return pieceOf;
}

bool restsOn(long piece, long base, const std::vector<long>& baseOf)
{
    while (piece != noBase && piece != base)
        piece = baseOf[piece];
    return piece == base;
}

} // namespace

FaceGraph::FaceGraph(const Mesh<2>& mesh, const Unknowns& unknowns)
{
    const Grid<2>& grid = mesh.grid();
    std::vector<Face> faces;
    std::vector<long> places;
    for (long k = 0; k < unknowns.count(); ++k)
        if (const auto [face, d] = unknowns.places()[k]; d >= 0)
        {
            const std::optional<int> side = unknowns.sideAt(d, face);
            faces.push_back(
                {unknowns.first() + k,
                 {side == sideOf(d, false) ? ground : unknowns.ofCell(face - mesh.stride(d)),
                  side == sideOf(d, true) ? ground : unknowns.ofCell(face)},
                 endsOf(grid, mesh.layout().coordinates(face), d),
                 mesh.areaShare(d)[face],
                 mesh.open(d)[face]});
            places.push_back(2 * faces.back().vertices[d] + d);
        }
    mesh.ranks().gather(faces);
    mesh.ranks().gather(places);
    std::vector<bool> isUnknown(2 * (grid.cells[0] + 1L) * (grid.cells[1] + 1L));
    for (const long place : places)
        isUnknown[place] = true;

    growTree(faces, unknowns.total());
    findLoops(faces, findPieces(grid, isUnknown), unknowns.total());
}

/// Prim's method. It takes the widest faces first, so that no sliver carries more than it must.
void FaceGraph::growTree(const std::vector<Face>& faces, long count)
{
    std::vector<std::vector<long>> facesOf(count + 1);
    for (long f = 0; f < std::ssize(faces); ++f)
        for (const long cell : faces[f].cells)
            facesOf[cell - ground].push_back(f);

    // Among equals the earliest goes first, which keeps the paths short.
    std::priority_queue<std::tuple<double, long, long>> waiting;
    std::vector<bool> isReached(count + 1);
    const auto reach = [&](long cell)
    {
        isReached[cell - ground] = true;
        for (const long f : facesOf[cell - ground])
            waiting.emplace(faces[f].open, -std::ssize(tree_), f);
    };
    for (reach(ground); !waiting.empty();)
    {
        const Face& face = faces[std::get<2>(waiting.top())];
        waiting.pop();
        for (const int end : {0, 1})
            if (const long cell = face.cells[end]; !isReached[cell - ground])
            {
                tree_.push_back(
                    {face.unknown, cell, face.cells[1 - end], end == 1 ? face.area : -face.area});
                reach(cell);
            }
    }
}

/// Each face off the tree is one degree of freedom. Those that join pieces anew are covered by the
/// stream function; any other needs a loop of its own (Eppstein's tree-cotree decomposition).
void FaceGraph::findLoops(const std::vector<Face>& faces, const std::vector<long>& pieceOf,
                          long count)
{
    std::vector<bool> isOnTree(count);
    for (const Branch& branch : tree_)
        isOnTree[branch.face] = true;
    Sets joined(pieceOf.size());
    std::vector<int> degrees(pieceOf.size());
    std::vector<std::vector<double>> throughFlows;
    for (const Face& face : faces)
    {
        const long from = pieceOf[face.vertices[0]];
        const long to = pieceOf[face.vertices[1]];
        ++degrees[from];
        ++degrees[to];
        if (isOnTree[face.unknown])
            continue;
        if (joined.find_set(from) == joined.find_set(to))
            throughFlows.push_back(loopThrough(face, count));
        joined.union_set(from, to);
    }

    // The stream function is zero on the piece that would have had the longest row.
    const std::vector<long> baseOf = hangSlivers(faces, pieceOf, degrees);
    long fixed = std::ranges::max_element(degrees) - degrees.begin();
    while (baseOf[fixed] != noBase)
        fixed = baseOf[fixed];
    std::vector<long> numbers(pieceOf.size() + throughFlows.size(), -1);
    const auto add = [&](long unknown, long loop, double velocity)
    {
        if (numbers[loop] < 0)
        {
            numbers[loop] = std::ssize(firstUnknowns_);
            firstUnknowns_.push_back(unknown);
        }
        loops_.columns.push_back(numbers[loop]);
        loops_.values.push_back(velocity);
    };
    for (const Face& face : faces)
    {
        loops_.starts.resize(face.unknown + 1, loops_.starts.back());
        for (const int end : {0, 1})
            for (long piece = pieceOf[face.vertices[end]];
                 piece != noBase && piece != fixed &&
                 !restsOn(pieceOf[face.vertices[1 - end]], piece, baseOf);
                 piece = baseOf[piece])
                add(face.unknown, piece, (2 * end - 1) / face.area);
        for (long k = 0; k < std::ssize(throughFlows); ++k)
            if (const double velocity = throughFlows[k][face.unknown]; velocity != 0)
                add(face.unknown, std::ssize(pieceOf) + k, velocity);
        loops_.starts.push_back(std::ssize(loops_.columns));
    }
    loops_.starts.resize(count + 1, loops_.starts.back());
}

/// The flux through a sliver would be lost in the difference of the stream function at its ends. So
/// one end's unknown is that difference. Returns the piece that each one counts from.
std::vector<long> FaceGraph::hangSlivers(const std::vector<Face>& faces,
                                         const std::vector<long>& pieceOf,
                                         const std::vector<int>& degrees)
{
    std::vector<Face> slivers;
    std::ranges::copy_if(faces, std::back_inserter(slivers),
                         [](const Face& face) { return face.open < widestSliver; });
    std::ranges::stable_sort(slivers, {}, &Face::open);
    std::vector<long> baseOf(pieceOf.size(), noBase);
    for (const Face& face : slivers)
    {
        std::array ends{pieceOf[face.vertices[0]], pieceOf[face.vertices[1]]};
        for (long& piece : ends)
            while (baseOf[piece] != noBase)
                piece = baseOf[piece];
        if (degrees[ends[0]] > degrees[ends[1]])
            std::swap(ends[0], ends[1]);
        if (ends[0] != ends[1])
            baseOf[ends[0]] = ends[1];
    }
    return baseOf;
}

/// The velocities of a unit of flux through a face, and back along the tree.
std::vector<double> FaceGraph::loopThrough(const Face& face, long count) const
{
    std::vector<double> values(count);
    for (const int end : {0, 1})
        if (face.cells[end] != ground)
            values[face.cells[end]] -= 2 * end - 1;
    values = carry(std::move(values));
    values[face.unknown] = 1 / face.area;
    return values;
}

long FaceGraph::loopsBefore(long unknown) const
{
    return std::ranges::lower_bound(firstUnknowns_, unknown) - firstUnknowns_.begin();
}

std::vector<double> FaceGraph::carry(std::vector<double> sources) const
{
    std::vector<double> velocities(sources.size());
    for (long k = std::ssize(tree_) - 1; k >= 0; --k)
    {
        const auto& [face, cell, parent, area] = tree_[k];
        velocities[face] = sources[cell] / area;
        if (parent != ground)
            sources[parent] += sources[cell];
    }
    return velocities;
}

void FaceGraph::balance(std::span<const double> forces, std::span<double> solution) const
{
    for (const auto& [face, cell, parent, area] : tree_)
        solution[cell] = (parent == ground ? 0 : solution[parent]) + forces[face] / area;
}

} // namespace meniscus
