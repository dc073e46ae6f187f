#pragma once

#include <meniscus/core/Value.hpp>

#include <filesystem>

namespace meniscus
{

/// An image as greys and opacities from 0 to 1, row by row from the bottom.
struct Raster
{
    static constexpr double mostPixels = 1e8;

    /// Reads PNG, TIFF or any of the PNM formats, by its content. Errors are `source`'s.
    static Raster read(const std::filesystem::path& file, const Value& source);

    int width = 0;
    int height = 0;
    std::vector<float> greys{};
    std::vector<float> opacities{};
};

} // namespace meniscus
