#include <meniscus/foam/Curves.hpp>
#include <meniscus/foam/Hexes.hpp>
#include <meniscus/foam/Placement.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace meniscus::foam
{
namespace
{

/// Along all edges together. It bounds the memory that a short file can ask for.
constexpr long mostDivisions = 4'000'000;

bool isWord(const Value& item, std::string_view words)
{
    return item.isWord() && isAmong(item.text(), words);
}

/// In metres. Areas and volumes of points beyond it could overflow.
constexpr double farthestPoint = 1e50;

class Reader
{
public:
    Reader(Case& foamCase, const Dictionary& dictionary, Hexes& mesh)
        : case_(foamCase), dictionary_(dictionary), place_(foamCase, dictionary), mesh_(mesh)
    {
    }

    void read()
    {
        readVertices();
        readBlocks();
        findOuterFaces();
        readCurves();
        readPatches();
        readMergedPatches();
        if (!itemsOf(dictionary_, "faces").empty())
            refuse(dictionary_[{"faces"}].where(), "faces that are projected");
        case_.ignoreUnread(dictionary_, "geometry", "nothing is projected");
        case_.ignoreUnread(dictionary_, "fastMerge mergeType verbose checkFaceCorrespondence",
                           "how blockMesh works");
        case_.ignoreNumbers(dictionary_);
    }

private:
    Vector<3> placed(const Vector<3>& written, const Value& source) const
    {
        const Vector<3> x = place_(written);
        if (!(norm(x) < farthestPoint))
            source.fail("has a point that is too far away");
        return x;
    }

    std::size_t vertexOf(const Value& value) const
    {
        if (value.isWord() && names_.contains(value.text()))
            return names_.at(value.text());
        const double number = value.nonNegative();
        if (number >= double(written_.size()) || number != std::floor(number))
            value.fail(
                fmt::format("names the vertex {:g}, but there are {}", number, written_.size()));
        return std::size_t(number);
    }

    void readVertices()
    {
        const std::vector<Value> items = dictionary_[{"vertices"}].list();
        for (std::size_t i = 0; i < items.size(); ++i)
            if (isWord(items[i], "name") && i + 2 < items.size())
                names_[items[++i].text()] = written_.size();
            else if (!items[i].isList())
                refuse(items[i].where(), fmt::format("a vertex of the kind '{}'", items[i].text()));
            else
                mesh_.vertices.push_back(
                    placed(written_.emplace_back(items[i].vector<3>()), items[i]));
    }

    void readBlocks()
    {
        const Value value = dictionary_[{"blocks"}];
        mesh_.whereBlocks = value.where();
        const std::vector<Value> items = value.list();
        auto next = items.begin();
        const auto take = [&]
        {
            if (next == items.end())
                value.fail("has a block without eight vertices and its cells");
            return *next++;
        };
        while (next != items.end())
        {
            if (isWord(*next, "name") && items.end() - next > 2)
                next += 2;
            if (!isWord(take(), "hex"))
                value.fail("must be a list of: hex (vertices) (cells) simpleGrading (ratios)");
            const Value corners = take();
            Value cells = take();
            if (cells.isWord())
                case_.ignore(value.where(), "the zone " + std::exchange(cells, take()).text(),
                             "nothing acts on zones");
            if (next != items.end() && isWord(*next, "simpleGrading edgeGrading"))
                ++next;
            addBlock(corners, cells,
                     next != items.end() && next->isList() ? take().list() : std::vector<Value>{});
        }
        if (mesh_.blocks.empty())
            value.fail("is empty");
    }

    void addBlock(const Value& corners, const Value& cells, const std::vector<Value>& gradings)
    {
        Hexes::Block& block = mesh_.blocks.emplace_back();
        block.where = corners.where();
        if (corners.list().size() != 8)
            corners.fail("has a block without eight vertices and its cells");
        std::ranges::transform(corners.list(), block.vertices.begin(),
                               [&](const Value& id) { return vertexOf(id); });
        const std::size_t each = gradings.size() / 3;
        if (gradings.size() % 3 != 0 || (each > 1 && each != 4))
            corners.fail("has a grading of neither 3 nor 12 items");
        for (std::size_t d = 0; d < 3; ++d)
        {
            const long count = cells.components(3)[d].count(mostDivisions);
            if ((divisions_ += count) > mostDivisions)
                refuse(cells.where(), fmt::format("over {} cells along the edges", mostDivisions));
            block.divisions[d] =
                divisionsOf(count, each > 0 ? std::optional(gradings[d * each]) : std::nullopt);
            for (std::size_t k = 1; k < each; ++k)
                block.isDividedAlike =
                    block.isDividedAlike &&
                    divisionsOf(count, gradings[d * each + k]) == block.divisions[d];
        }
        const bool isThin = std::ranges::any_of(block.divisions, [](const std::vector<double>& ends)
                                                { return ends.size() == 2; });
        if (std::ranges::any_of(gradings, [](const Value& ratio)
                                { return !ratio.isNumber() || ratio.number() != 1; }))
            case_.ignore(cells.where(), "the grading of blocks",
                         fmt::format("the cells are {} of one size", isThin ? "squares" : "cubes"));
    }

    void findOuterFaces()
    {
        std::map<Hexes::Face, int> owners;
        std::set<std::size_t> used;
        for (const Hexes::Block& block : mesh_.blocks)
        {
            used.insert(block.vertices.begin(), block.vertices.end());
            for (int face = 0; face < 6; ++face)
                ++owners[block.face(face / 2, face % 2)];
        }
        // A face that has shrunk to a line joins nothing.
        for (const auto& [face, count] : owners)
            if (count == 1 || face.size() < 3)
                mesh_.patchOf[face] = 0;
            else if (count > 2)
                refuse(mesh_.whereBlocks, "blocks that overlap");
        for (std::size_t v = 0; v < written_.size(); ++v)
            if (!used.contains(v))
                case_.ignore(mesh_.where, fmt::format("number {} of vertices", v),
                             "no block has it");
    }

    void readCurves()
    {
        const std::vector<Value> items = itemsOf(dictionary_, "edges");
        for (auto kind = items.begin(); kind != items.end();)
        {
            if (items.end() - kind < 3)
                kind->fail("has an edge without its two vertices");
            const auto end = std::find_if(kind + 3, items.end(),
                                          [](const Value& item)
                                          { return item.isWord() && item.text() != "origin"; });
            const std::size_t from = vertexOf(kind[1]);
            const std::size_t to = vertexOf(kind[2]);
            std::vector<Vector<3>> points =
                curveBetween(written_[from], written_[to], *kind, {kind + 3, end});
            for (Vector<3>& x : points)
                x = placed(x, *kind);
            mesh_.whereCurves[{from, to}] = kind->where();
            mesh_.curves[{from, to}] = points;
            mesh_.curves[{to, from}] = {points.rbegin(), points.rend()};
            kind = end;
        }
    }

    /// Four vertices, or a block and one of its faces.
    Hexes::Face faceOf(const Value& value) const
    {
        const std::vector<Value> items = value.list();
        if (items.size() == 2 && items[0].nonNegative() < double(mesh_.blocks.size()) &&
            items[1].nonNegative() < 6)
            return mesh_.blocks[std::size_t(items[0].number())].face(int(items[1].number()) / 2,
                                                                     int(items[1].number()) % 2);
        Hexes::Face face;
        for (const Value& vertex : items)
            face.insert(vertexOf(vertex));
        return face;
    }

    void addPatch(const Patch& patch, const Value& faces)
    {
        for (const Value& value : faces.list())
        {
            const Hexes::Face face = faceOf(value);
            const auto outer = mesh_.patchOf.find(face);
            if (outer == mesh_.patchOf.end() || (outer->second != 0 && face.size() > 2))
                value.fail(fmt::format("gives '{}' the face of the vertices {}, which is {}",
                                       patch.name, fmt::join(face, " "),
                                       outer == mesh_.patchOf.end() ? "no outer face of a block"
                                                                    : "in a patch already"));
            outer->second = mesh_.patches.size();
        }
        mesh_.patches.push_back(patch);
    }

    Patch patchOf(const std::string& name, const Dictionary& entry)
    {
        Patch patch{name, entry[{"type"}].text(), entry.where()};
        if (const std::optional<Value> groups = entry.find({"inGroups"}))
        {
            for (const Value& group : groups->list())
                patch.groups.push_back(group.text());
            case_.ignore(groups->where(), name + ".inGroups",
                         "groups count only where a field names them");
        }
        if (patch.type == "cyclic")
        {
            for (const char* key : {"transform", "transformType"})
                if (const auto kind = entry.find({key}); kind && kind->text() == "rotational")
                    refuse(kind->where(), fmt::format("the rotational cyclic patch '{}'", name));
                else if (kind)
                    case_.ignore(kind->where(), key, "opposite sides are joined");
            if (const std::optional<Value> other = entry.find({"neighbourPatch"}))
                patch.neighbour = other->text();
        }
        case_.ignoreUnread(entry, "separation* matchTolerance neighbourPatch physicalType",
                           "the patch's type and place say all");
        return patch;
    }

    void readPatches()
    {
        const Dictionary rest = dictionary_.optionalSection("defaultPatch");
        mesh_.patches.push_back({rest.get({"name"}, "defaultFaces").text(),
                                 rest.get({"type"}, "empty").text(), rest.where()});
        const std::vector<Value> items = itemsOf(dictionary_, "boundary");
        if (items.size() % 2 != 0)
            items[0].fail("must be a list of: name { type ...; faces (...); }");
        for (std::size_t i = 0; i < items.size(); i += 2)
        {
            const Dictionary entry = items[i + 1].section();
            addPatch(patchOf(items[i].text(), entry), entry[{"faces"}]);
        }
        const std::vector<Value> older = itemsOf(dictionary_, "patches");
        if (older.size() % 3 != 0)
            older[0].fail("must be a list of: type name (faces)");
        for (std::size_t i = 0; i < older.size(); i += 3)
            addPatch({older[i + 1].text(), older[i].text(), older[i].where()}, older[i + 2]);
    }

    void readMergedPatches()
    {
        const auto numberOf = [&](const Value& name)
        {
            const auto patch = std::ranges::find(mesh_.patches, name.text(), &Patch::name);
            if (patch == mesh_.patches.end())
                name.fail(fmt::format("names '{}', which is no patch", name.text()));
            return std::size_t(patch - mesh_.patches.begin());
        };
        for (const Value& pair : itemsOf(dictionary_, "mergePatchPairs"))
        {
            const std::vector<Value> names = pair.list();
            if (names.size() != 2)
                pair.fail("must be a list of pairs of patches");
            mesh_.mergedPatches.emplace_back(numberOf(names[0]), numberOf(names[1]));
        }
    }

    Case& case_;
    const Dictionary& dictionary_;
    Placement place_;
    Hexes& mesh_;
    std::vector<Vector<3>> written_;
    std::map<std::string, std::size_t> names_;
    long divisions_ = 0;
};

} // namespace

Hexes::Hexes(Case& foamCase, const Dictionary& dictionary) : where(dictionary.where())
{
    Reader(foamCase, dictionary, *this).read();
}

std::size_t Hexes::Block::corner(int d, int k, int face) const
{
    std::array<int, 3> at{};
    at[d] = face;
    at[(d + 1) % 3] = int(k == 1 || k == 2);
    at[(d + 2) % 3] = int(k >= 2);
    return vertices[4 * at[2] + (at[1] == 0 ? at[0] : 3 - at[0])];
}

Hexes::Face Hexes::Block::face(int d, int side) const
{
    return {corner(d, 0, side), corner(d, 1, side), corner(d, 2, side), corner(d, 3, side)};
}

} // namespace meniscus::foam
