#pragma once

#include <meniscus/geometry/readers/Raster.hpp>

#include <filesystem>
#include <functional>
#include <optional>
#include <string>

namespace meniscus
{

/// A picture or a stack of them, whose pages are read when they are asked for. It looks into the
/// bytes that it was opened from, which must outlive it. All errors are Unreadable, and a file that
/// is cut short is refused before a page's memory is taken.
struct Image
{
    /// Any of the formats below but raw voxels, known by its content. `folder` is where the data
    /// of a header are sought.
    static Image open(std::string_view bytes, const std::filesystem::path& folder);

    long pageCount = 1;
    /// Counted from 0.
    std::function<Raster(long)> page{};
    /// What is odd, or is left out, as clauses that follow the file's name.
    std::vector<std::string> warnings{};
    /// A header's keys that change nothing.
    std::vector<std::string> unusedKeys{};
    /// A pixel's width over its height, if the file says so.
    std::optional<double> pixelAspect{};
    /// The same over the distance between pages.
    std::optional<double> pageAspect{};
};

Image openBmp(std::string_view bytes);
Image openJpeg(std::string_view bytes);
Image openMetaImage(std::string_view bytes, const std::filesystem::path& folder);
Image openPng(std::string_view bytes);
Image openPnm(std::string_view bytes);
Image openTiff(std::string_view bytes);

} // namespace meniscus
