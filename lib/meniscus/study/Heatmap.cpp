#include <meniscus/interface/Interface.hpp>
#include <meniscus/interface/space/Interface3D.hpp>
#include <meniscus/study/Golomb.hpp>
#include <meniscus/study/Heatmap.hpp>
#include <meniscus/study/Packer.hpp>

#include <nlohmann/json.hpp>

#include <utility>

namespace meniscus
{

namespace
{

struct Detail
{
    double mostBlocks;
    int topLevel;
};

/// Colours are blended between blocks, so four pixels of the page to a block look smooth.
constexpr Detail colours{160 * 160, 255};
/// Outlines need finer blocks, but few levels to be placed within a pixel.
constexpr Detail movingOutline{360 * 360, 15};
constexpr Detail fixedOutline{720 * 720, 15};

/// For each block: the volume of its fluid in cells, and a field's integral over that.
class BlockSums
{
public:
    template <class Field>
    BlockSums(const Mesh<2>& mesh, const Detail& detail, const Field& field)
        : BlockSums(mesh.grid().cells, detail)
    {
        const double* share = mesh.fraction();
        for (const Span& span : mesh.cells())
        {
            const auto [i, j] = mesh.layout().coordinates(span.first);
            if (const int width = 1 << mesh.layout().coarsenessOf(span.first); width > 1)
            {
                for (int n = 0; n < span.count; ++n)
                    addCoarse({(i + n) * width, j * width}, width, field(span.first + n));
                continue;
            }
            std::size_t place = placeOf(i / block_, j / block_);
            const Index end = span.first + span.count;
            for (Index cell = span.first, edge = cell + block_ - i % block_; cell < end;
                 edge += block_, ++place)
                for (; cell < std::min(edge, end); ++cell)
                {
                    fluid_[place] += share[cell];
                    integrals_[place] += share[cell] * field(cell);
                }
        }
        mesh.ranks().sumEach(fluid_);
        mesh.ranks().sumEach(integrals_);
    }

    template <class Field>
    BlockSums(const Mesh<3>& mesh, const Slice& slice, const Detail& detail, const Field& field)
        : BlockSums(slice.gridIn(mesh.grid()).cells, detail)
    {
        for (int j = 0; j < cells_[1]; ++j)
            for (int i = 0; i < cells_[0]; ++i)
                if (const auto cell = mesh.layout().ownCellOver(slice.cellAt(i, j));
                    cell && mesh.fraction()[*cell] > 0)
                {
                    const std::size_t place = placeOf(i / block_, j / block_);
                    fluid_[place] += mesh.fraction()[*cell];
                    integrals_[place] += mesh.fraction()[*cell] * field(*cell);
                }
        mesh.ranks().sumEach(fluid_);
        mesh.ranks().sumEach(integrals_);
    }

    Heatmap means() const
    {
        double low = INFINITY;
        double high = -low;
        for (std::size_t k = 0; k < fluid_.size(); ++k)
            if (fluid_[k] > 0)
            {
                low = std::min(low, integrals_[k] / fluid_[k]);
                high = std::max(high, integrals_[k] / fluid_[k]);
            }
        return packed(low, high, [this](int i, int j) { return meanAt(i, j); });
    }

    Heatmap fluidShares() const
    {
        const auto along = [this](int d, int at)
        { return std::min(block_, cells_[d] - at * block_); };
        return packed(0, 1,
                      [&](int i, int j)
                      { return std::optional(fluid_[placeOf(i, j)] / along(0, i) / along(1, j)); });
    }

private:
    BlockSums(const Coordinates<2>& cells, const Detail& detail)
        : cells_(cells), topLevel_(detail.topLevel), size_(cells_)
    {
        while (double(size_[0]) * size_[1] > detail.mostBlocks)
        {
            ++block_;
            size_ = {(cells_[0] - 1) / block_ + 1, (cells_[1] - 1) / block_ + 1};
        }
        fluid_.resize(placeOf(0, size_[1]));
        integrals_.resize(fluid_.size());
    }

    std::size_t placeOf(int i, int j) const { return i + std::size_t(j) * size_[0]; }

    /// For a whole cell that is so many of the finest wide.
    void addCoarse(const Coordinates<2>& first, int width, double value)
    {
        const auto overlap = [&](int d, int at)
        { return std::min(first[d] + width, (at + 1) * block_) - std::max(first[d], at * block_); };
        for (int j = first[1] / block_; overlap(1, j) > 0; ++j)
            for (int i = first[0] / block_; overlap(0, i) > 0; ++i)
            {
                const double cells = double(overlap(0, i)) * overlap(1, j);
                fluid_[placeOf(i, j)] += cells;
                integrals_[placeOf(i, j)] += cells * value;
            }
    }

    std::optional<double> meanAt(int i, int j) const
    {
        const std::size_t place = placeOf(i, j);
        return fluid_[place] > 0 ? integrals_[place] / fluid_[place] : meanAround(i, j);
    }

    /// A block of solid takes after the fluid beside it, so that blending leaves no fringe at
    /// walls. Deeper in, nothing shows.
    std::optional<double> meanAround(int i, int j) const
    {
        double fluid = 0;
        double integral = 0;
        for (int y = std::max(0, j - 1); y < std::min(size_[1], j + 2); ++y)
            for (int x = std::max(0, i - 1); x < std::min(size_[0], i + 2); ++x)
            {
                fluid += fluid_[placeOf(x, y)];
                integral += integrals_[placeOf(x, y)];
            }
        return fluid > 0 ? std::optional(integral / fluid) : std::nullopt;
    }

    template <class Values>
    Heatmap packed(double low, double high, const Values& valueAt) const
    {
        const double perUnit =
            std::isnormal(topLevel_ / (high - low)) ? topLevel_ / (high - low) : 0;
        // This row up to the block in hand, and the row below from there on.
        std::vector<int> levels(size_[0]);
        GolombWriter writer;
        unsigned rightGuesses = 0;
        for (int j = 0; j < size_[1]; ++j)
            for (int i = 0, left = 0, belowLeft = 0; i < size_[0]; ++i)
            {
                const int guess = std::clamp(left + levels[i] - belowLeft, 0, topLevel_);
                const std::optional<double> value = valueAt(i, j);
                const int level =
                    value ? std::clamp((int(2 * perUnit * (*value - low)) + 1) / 2, 0, topLevel_)
                          : guess;
                belowLeft = std::exchange(levels[i], level);
                left = level;
                if (level == guess)
                {
                    ++rightGuesses;
                    continue;
                }
                writer.put(std::exchange(rightGuesses, 0));
                writer.put(2 * (std::abs(level - guess) - 1) + int(level < guess));
            }
        writer.put(rightGuesses);
        return {block_, size_, low, high, topLevel_, writer.finished()};
    }

    Coordinates<2> cells_;
    int topLevel_;
    int block_ = 1;
    Coordinates<2> size_;
    std::vector<double> fluid_;
    std::vector<double> integrals_;
};

template <class Field>
Heatmap meansOf(const Mesh<2>& mesh, const Detail& detail, const Field& field)
{
    const BlockSums sums(mesh, detail, field);
    return mesh.ranks().isRoot() ? sums.means() : Heatmap{};
}

template <class Field>
Heatmap meansOf(const Mesh<3>& mesh, const Slice& slice, const Field& field)
{
    const BlockSums sums(mesh, slice, colours, field);
    return mesh.ranks().isRoot() ? sums.means() : Heatmap{};
}

const std::vector<const double*>& componentsOf(const std::string& name, const Outputs& outputs)
{
    return std::ranges::find(outputs.fields, name, &OutputField::name)->components;
}

} // namespace

Heatmap Heatmap::ofSpeed(const Outputs& outputs)
{
    const auto& U = componentsOf("U", outputs);
    if (U.size() != 2 || U[0] == nullptr)
        return {};
    return meansOf(*outputs.mesh, colours,
                   [u = U[0], v = U[1]](Index cell) {
                       return norm(Point{u[cell], v[cell]});
                   });
}

Heatmap Heatmap::ofPressure(const Outputs& outputs)
{
    const double* p = componentsOf("p", outputs)[0];
    return p != nullptr ? meansOf(*outputs.mesh, colours, [p](Index cell) { return p[cell]; })
                        : Heatmap{};
}

Heatmap Heatmap::ofFirstPhase(const Interface& interface)
{
    return meansOf(interface.mesh(), movingOutline,
                   [&alpha = interface.alpha()](Index cell) { return alpha[cell]; });
}

Heatmap Heatmap::ofFluid(const Mesh<2>& mesh)
{
    const BlockSums sums(mesh, fixedOutline, [](Index /*cell*/) { return 1; });
    return mesh.ranks().isRoot() ? sums.fluidShares() : Heatmap{};
}

Heatmap Heatmap::ofSpeed(const Outputs& outputs, const Slice& slice)
{
    const auto& U = componentsOf("U", outputs);
    if (U.size() != 3 || U[0] == nullptr)
        return {};
    return meansOf(*outputs.mesh3D, slice,
                   [&U](Index cell) {
                       return norm(Point3D{U[0][cell], U[1][cell], U[2][cell]});
                   });
}

Heatmap Heatmap::ofPressure(const Outputs& outputs, const Slice& slice)
{
    const double* p = componentsOf("p", outputs)[0];
    return p != nullptr ? meansOf(*outputs.mesh3D, slice, [p](Index cell) { return p[cell]; })
                        : Heatmap{};
}

Heatmap Heatmap::ofFirstPhase(const Outputs& outputs, const Slice& slice)
{
    if (outputs.interface3D == nullptr)
        return {};
    return meansOf(*outputs.mesh3D, slice,
                   [&alpha = outputs.interface3D->alpha()](Index cell) { return alpha[cell]; });
}

Heatmap Heatmap::ofFluid(const Mesh<3>& mesh, const Slice& slice)
{
    const BlockSums sums(mesh, slice, movingOutline, [](Index /*cell*/) { return 1; });
    return mesh.ranks().isRoot() ? sums.fluidShares() : Heatmap{};
}

void Heatmap::keep(Packer& packer)
{
    for (int* number : {&block, &size[0], &size[1], &topLevel})
        packer.number(*number);
    packer.number(low);
    packer.number(high);
    for (int& word : packer.sized(words))
        packer.number(word);
}

nlohmann::ordered_json Heatmap::data() const
{
    if (words.empty())
        return nullptr;
    return {{"block", block}, {"size", size},         {"low", low},
            {"high", high},   {"topLevel", topLevel}, {"code", lettersOf(words)}};
}

} // namespace meniscus
