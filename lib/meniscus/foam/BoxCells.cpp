#include <meniscus/foam/Cells.hpp>

namespace meniscus::foam
{
namespace
{

long cellsAlong(const BoxMesh::Block& block, int d)
{
    return std::ssize(block.ends[d]) - 1;
}

Box cellsOfBlock(const BoxMesh::Block& block, const Box& box)
{
    Box held = Box::nothing();
    for (int d = 0; d < 3; ++d)
        for (long i = 0; i < cellsAlong(block, d); ++i)
            if (const double centre = (block.ends[d][i] + block.ends[d][i + 1]) / 2;
                centre >= box.min[d] && centre <= box.max[d])
            {
                held.min[d] = std::min(held.min[d], block.ends[d][i]);
                held.max[d] = block.ends[d][i + 1];
            }
    return held;
}

Box overlapOf(Box some, const Box& other)
{
    for (int d = 0; d < 3; ++d)
    {
        some.min[d] = std::max(some.min[d], other.min[d]);
        some.max[d] = std::min(some.max[d], other.max[d]);
    }
    return some;
}

} // namespace

double cellCountOf(const BoxMesh& mesh)
{
    double count = 0;
    for (const BoxMesh::Block& block : mesh.blocks)
        count += double(cellsAlong(block, 0) * cellsAlong(block, 1)) * double(cellsAlong(block, 2));
    return count;
}

void forEachCell(const BoxMesh& mesh, long stride, const std::function<void(const Box&)>& visit)
{
    for (const BoxMesh::Block& block : mesh.blocks)
    {
        const auto endOf = [&](int d, long i)
        { return block.ends[d][std::min(i + stride, cellsAlong(block, d))]; };
        for (long k = 0; k < cellsAlong(block, 2); k += stride)
            for (long j = 0; j < cellsAlong(block, 1); j += stride)
                for (long i = 0; i < cellsAlong(block, 0); i += stride)
                    visit({{block.ends[0][i], block.ends[1][j], block.ends[2][k]},
                           {endOf(0, i), endOf(1, j), endOf(2, k)}});
    }
}

Box cellsWithin(const BoxMesh& mesh, const Box& box)
{
    Box all = Box::nothing();
    for (const BoxMesh::Block& block : mesh.blocks)
        if (const Box held = !mesh.isRefined && block.isDividedAlike ? cellsOfBlock(block, box)
                                                                     : overlapOf(block.box, box);
            held.hasVolume())
        {
            widen(all, held.min);
            widen(all, held.max);
        }
    return all;
}

} // namespace meniscus::foam
