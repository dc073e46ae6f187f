#include <meniscus/core/Registry.hpp>
#include <meniscus/core/Text.hpp>
#include <meniscus/geometry/readers/MappedFile.hpp>
#include <meniscus/geometry/readers/Unreadable.hpp>
#include <meniscus/geometry/readers/Voxels.hpp>
#include <meniscus/geometry/shapes/Contours.hpp>
#include <meniscus/geometry/shapes/Levels.hpp>

namespace meniscus
{
namespace
{

constexpr Key fileKey{"file", "a PNG, TIFF, PGM, JPEG or BMP image, an .mhd header, or raw voxels"};
constexpr Key pageKey{"page", "which page of a stack, counted from 1; by default the first"};
constexpr Key dimensionsKey{"dimensions", "for raw voxels: how many along x, y and z"};
constexpr Key typeKey{
    "type", "for raw voxels: uint8, int8, uint16, int16, uint32, int32, float32 or float64", "",
    "uint8"};
constexpr Key byteOrderKey{"byteOrder", "for raw voxels: little or big", "", "little"};
constexpr Key minKey{"min", "the image's lower left corner; by default the mesh's", "m"};
constexpr Key maxKey{"max", "the image's upper right corner; by default the mesh's", "m"};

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

/// Counted from 0.
long choosePage(const Dictionary& dictionary, Image& image)
{
    const std::optional<Value> page = dictionary.find(pageKey);
    if (page && page->count() > image.pageCount)
        page->fail(fmt::format("is {}, but the image has only {} {}", page->count(),
                               image.pageCount, image.pageCount == 1 ? "page" : "pages"));
    if (!page && image.pageCount > 1)
        image.warnings.push_back(fmt::format(
            "has {} pages, and only page 1 is used; choose one with 'page'", image.pageCount));
    return page ? page->count() - 1 : 0;
}

/// One page, laid over its frame.
struct Picture
{
    std::array<int, 2> size;
    Point pixel;
    std::vector<float> levels;
    ShapeNotes notes;
};

Picture readPicture(const std::filesystem::path& file, const Dictionary& dictionary,
                    const Rectangle& frame)
{
    const std::optional<VoxelLayout> layout = readLayout(dictionary);
    const MappedFile mapped(file);
    Image image =
        layout ? openRaw(mapped.bytes(), *layout) : Image::open(mapped.bytes(), file.parent_path());
    const Raster raster = image.page(choosePage(dictionary, image));
    const Point pixel{(frame.max[0] - frame.min[0]) / raster.width(),
                      (frame.max[1] - frame.min[1]) / raster.height()};
    std::vector<float> levels = levelsOf(raster, dictionary, image);

    // Less than this changes no pore that matters, and comes of rounding the mesh's size.
    constexpr double harmlessStretch = 0.02;
    const double aspect = pixel[0] / pixel[1];
    if (std::abs(aspect / image.pixelAspect.value_or(aspect) - 1) > harmlessStretch)
        image.warnings.push_back(
            fmt::format("has voxels {:.3g} times as wide as high, which are stretched to {:.3g} "
                        "times to span the mesh, or 'min' to 'max'",
                        *image.pixelAspect, aspect));
    ShapeNotes notes{.where = dictionary[fileKey].where(), .isPicture = true};
    const std::string name = file.filename();
    for (const std::string& warning : image.warnings)
        notes.warnings.push_back(fmt::format("'{}' {}", name, warning));
    if (!image.unusedKeys.empty())
        notes.facts.push_back(
            fmt::format("image        {} has pixels of {:.4g} x {:.4g} m here; not used: {}", name,
                        pixel[0], pixel[1], joined(image.unusedKeys)));
    return {{raster.width(), raster.height()}, pixel, std::move(levels), std::move(notes)};
}

/// In cells. A picture that ends this near to a side was meant to reach it, and goes on far enough
/// beyond it that its own edge makes no wall.
constexpr double widestGap = 1e-3;
constexpr double overhangInCells = 4;

std::unique_ptr<Shape> makeImage(const Dictionary& dictionary, const Canvas& canvas)
{
    Rectangle frame = canvas.extent;
    const std::optional<Value> min = dictionary.find(minKey);
    const std::optional<Value> max = dictionary.find(maxKey);
    frame.min = min ? min->vector<2>() : frame.min;
    frame.max = max ? max->vector<2>() : frame.max;
    if (frame.max[0] <= frame.min[0] || frame.max[1] <= frame.min[1])
        throw InputError(dictionary.where(), "'max' must be above and to the right of 'min'");

    const std::filesystem::path file = dictionary.file(fileKey);
    const Picture picture =
        readOrFail(file, dictionary[fileKey], [&] { return readPicture(file, dictionary, frame); });
    const Point& pixel = picture.pixel;

    // A solid that reaches a side of the mesh must not end in a wall there.
    std::array<double, 4> overhangs{};
    for (int side = 0; side < 4; ++side)
    {
        const int d = side / 2;
        const double gap = side % 2 == 0 ? frame.min[d] - canvas.extent.min[d]
                                         : canvas.extent.max[d] - frame.max[d];
        overhangs[side] = gap < widestGap * canvas.resolution
                              ? overhangInCells * canvas.resolution / pixel[d]
                              : 0;
    }
    std::vector<Loop> loops = contoursOf(
        [&](int i, int j) { return picture.levels[i + std::size_t(j) * picture.size[0]]; },
        picture.size, overhangs);
    for (Loop& loop : loops)
        for (Point& x : loop)
            x = frame.min + Point{x[0] * pixel[0], x[1] * pixel[1]};
    return shapeWithin(std::move(loops), canvas, dictionary[fileKey],
                       2 * std::max(pixel[0], pixel[1]), picture.notes);
}

const Registration<Shape> registration{
    "image",
    "The dark, light or labelled part of an image, with smooth walls.",
    {fileKey, insideKey, thresholdKey, minKey, maxKey, pageKey, dimensionsKey, typeKey,
     byteOrderKey, notANumberKey},
    makeImage};

} // namespace
} // namespace meniscus
