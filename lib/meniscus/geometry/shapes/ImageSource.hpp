#pragma once

#include <meniscus/geometry/readers/Image.hpp>
#include <meniscus/geometry/shapes/ShapeNotes.hpp>

#include <span>

namespace meniscus
{

constexpr Key dimensionsKey{"dimensions", "for raw voxels: how many along x, y and z"};
constexpr Key typeKey{
    "type", "for raw voxels: uint8, int8, uint16, int16, uint32, int32, float32 or float64", "",
    "uint8"};
constexpr Key byteOrderKey{"byteOrder", "for raw voxels: little or big", "", "little"};

/// An image that ends this near to a side of the mesh was meant to reach it.
constexpr double widestGapInCells = 1e-3;

/// The image in the `bytes` of `file`: raw voxels if the dictionary describes them.
Image openImage(std::string_view bytes, const std::filesystem::path& file,
                const Dictionary& dictionary);

/// What there is to say of an image whose pixels or voxels are laid out with these `sides`.
ShapeNotes notesOn(const Image& image, const std::filesystem::path& file, const Location& where,
                   std::span<const double> sides);

} // namespace meniscus
