#include <meniscus/core/Text.hpp>
#include <meniscus/geometry/readers/Voxels.hpp>
#include <meniscus/geometry/shapes/ImageSource.hpp>

#include <fmt/format.h>

#include <map>

namespace meniscus
{

namespace
{

/// Empty unless the file is raw voxels.
std::optional<VoxelLayout> readLayout(const Dictionary& dictionary)
{
    const std::optional<Value> dimensions = dictionary.find(dimensionsKey);
    if (!dimensions)
    {
        for (const Key& key : {typeKey, byteOrderKey})
            if (const std::optional<Value> value = dictionary.find(key))
                value->fail("is for raw voxels, which also need 'dimensions'");
        return std::nullopt;
    }
    VoxelLayout layout;
    const std::vector<Value> counts = dimensions->list();
    if (counts.size() != 2 && counts.size() != 3)
        dimensions->fail("must be (nx ny nz), or (nx ny) for one page");
    for (std::size_t d = 0; d < counts.size(); ++d)
        layout.dimensions[d] = counts[d].count(VoxelLayout::mostVoxels);

    using enum Encoding::Kind;
    const std::map<std::string, Encoding> types{
        {"uint8", {8, natural}},     {"int8", {8, integer}},     {"uint16", {16, natural}},
        {"int16", {16, integer}},    {"uint32", {32, natural}},  {"int32", {32, integer}},
        {"float32", {32, floating}}, {"float64", {64, floating}}};
    const Value type = dictionary[typeKey];
    if (!types.contains(type.text()))
        type.fail("must be uint8, int8, uint16, int16, uint32, int32, float32 or float64");
    layout.encoding = types.at(type.text());
    const Value order = dictionary[byteOrderKey];
    if (order.text() != "little" && order.text() != "big")
        order.fail("must be little or big");
    layout.encoding.isBigEndian = order.text() == "big";
    return layout;
}

} // namespace

Image openImage(std::string_view bytes, const std::filesystem::path& file,
                const Dictionary& dictionary)
{
    const std::optional<VoxelLayout> layout = readLayout(dictionary);
    return layout ? openRaw(bytes, *layout) : Image::open(bytes, file.parent_path());
}

ShapeNotes notesOn(const Image& image, const std::filesystem::path& file, const Location& where,
                   std::span<const double> sides)
{
    ShapeNotes notes{.where = where, .isPicture = true};
    const std::string name = file.filename();
    for (const std::string& warning : image.warnings)
        notes.warnings.push_back(fmt::format("'{}' {}", name, warning));

    // Less than this changes no pore that matters, and comes of rounding the mesh's size.
    constexpr double harmlessStretch = 0.02;
    for (std::size_t d = 1; d < sides.size(); ++d)
    {
        const double aspect = sides[0] / sides[d];
        const double stated = (d == 1 ? image.pixelAspect : image.pageAspect).value_or(aspect);
        if (std::abs(aspect / stated - 1) > harmlessStretch)
            notes.warnings.push_back(fmt::format(
                "'{}' has voxels {:.3g} times as wide as {}, which are stretched to {:.3g} "
                "times to span the mesh, or 'min' to 'max'",
                name, stated, d == 1 ? "high" : "deep", aspect));
    }
    if (!image.unusedKeys.empty())
        notes.facts.push_back(fmt::format("image        {} has {} of {:.4g} m here; not used: {}",
                                          name, sides.size() == 2 ? "pixels" : "voxels",
                                          fmt::join(sides, " x "), joined(image.unusedKeys)));
    return notes;
}

} // namespace meniscus
