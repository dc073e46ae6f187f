#pragma once

#include <meniscus/core/Vector.hpp>

#include <vector>

namespace meniscus
{

/// A number for each voxel: along x, then y, then z.
struct VoxelField
{
    using Voxel = std::array<int, 3>;

    long stride(int d) const { return d == 0 ? 1 : d == 1 ? size[0] : long(size[0]) * size[1]; }

    /// Calls `visit` with each voxel's index and coordinates.
    template <class Visit>
    void forEach(const Visit& visit) const
    {
        long index = 0;
        for (int k = 0; k < size[2]; ++k)
            for (int j = 0; j < size[1]; ++j)
                for (int i = 0; i < size[0]; ++i)
                    visit(index++, Voxel{i, j, k});
    }

    /// The values before and after a voxel along an axis; beyond the ends, its own.
    std::array<float, 2> neighbours(long index, const Voxel& voxel, int d) const
    {
        return {values[voxel[d] > 0 ? index - stride(d) : index],
                values[voxel[d] + 1 < size[d] ? index + stride(d) : index]};
    }

    Voxel size{};
    /// Of one voxel.
    Vector<3> sides{};
    std::vector<float> values{};
};

} // namespace meniscus
