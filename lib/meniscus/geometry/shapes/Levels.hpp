#pragma once

#include <meniscus/core/Dictionary.hpp>
#include <meniscus/geometry/readers/Image.hpp>

namespace meniscus
{

constexpr Key insideKey{"inside", "the shape's colour, black or white, or a list of its labels", "",
                        "black"};
constexpr Key thresholdKey{"threshold",
                           "the grey of the boundary, from 0 to 1, or any value among floats; by "
                           "default halfway between the darkest and the lightest"};
constexpr Key notANumberKey{"notANumber", "where floats that are not finite belong: inside or "
                                          "outside. By default they are refused"};

/// For each pixel of a page of `image`, a level from -0.5 outside the shape to 0.5 inside. What is
/// transparent is outside. Adds to the image's warnings.
std::vector<float> levelsOf(const Raster& raster, const Dictionary& dictionary, Image& image);

/// The same for all pages, one after another and with one threshold. They are read twice, so that
/// only one is in memory at a time. Throws Unreadable unless they are of one size.
std::vector<float> levelsOfStack(const Dictionary& dictionary, Image& image);

} // namespace meniscus
