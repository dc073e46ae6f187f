#include <meniscus/interface/Band.hpp>

namespace meniscus
{
namespace
{

constexpr int pieceLength = 16;

} // namespace

Band::Band(const VolumeFraction& alpha)
    : alpha_(alpha), places_(alpha.mesh().layout().storageSize(), -1), isOwn_(places_.size())
{
    const Mesh<2>& mesh = alpha.mesh();
    const Layout<2>& layout = mesh.layout();
    mesh.forEachCell([this](Index cell) { isOwn_[cell] = 1; });
    const auto addRow = [&](Index first, int count)
    {
        for (Index cell = first; cell < first + count; ++cell)
        {
            if (mesh.fraction()[cell] == 0 || !layout.isInDomain(layout.coordinates(cell)))
                continue;
            if (pieces_.empty() || pieces_.back().first + pieces_.back().count != cell ||
                pieces_.back().count == pieceLength)
                pieces_.push_back({cell, 0, 0});
            ++pieces_.back().count;
        }
    };
    for (const Patch<2>& patch : layout.patches())
        layout.forEachRow(patch.base - 1 - mesh.stride(1), {patch.size[0] + 2, patch.size[1] + 2},
                          addRow);
    varies_.resize(pieces_.size());
}

void Band::find()
{
    for (const InterfaceCell& item : cells_)
        places_[item.cell] = -1;
    cells_.clear();

    // A cell holds interface only if it has some first phase, and it or a neighbour lacks some.
    // One product a cell finds the pieces that have such cells, without a branch.
    vectorised(
        [pieces = std::span(pieces_), varies = varies_.data(), a = alpha_.field.data(),
         s = alpha_.mesh().stride(1)]
        {
            for (std::size_t p = 0; p < pieces.size(); ++p)
            {
                const double* x = a + pieces[p].first;
                std::uint64_t bits = 0;
                MENISCUS_INDEPENDENT
                for (Index i = 0; i < pieces[p].count; ++i)
                    bits |= std::bit_cast<std::uint64_t>(
                        x[i] * (1 - x[i] * x[i - 1] * x[i + 1] * x[i - s] * x[i + s]));
                varies[p] = char(bits != 0);
            }
        });
    for (std::size_t p = 0; p < pieces_.size(); ++p)
        for (Index cell = pieces_[p].first;
             varies_[p] != 0 && cell < pieces_[p].first + pieces_[p].count; ++cell)
            if (alpha_.holdsInterface(cell))
            {
                places_[cell] = int(cells_.size());
                cells_.push_back({cell, isOwn(cell)});
            }
}

} // namespace meniscus
