#include <meniscus/core/Registry.hpp>
#include <meniscus/geometry/readers/MappedFile.hpp>
#include <meniscus/geometry/readers/Unreadable.hpp>
#include <meniscus/geometry/shapes/Contours.hpp>
#include <meniscus/geometry/shapes/ImageSource.hpp>
#include <meniscus/geometry/shapes/Levels.hpp>

namespace meniscus
{
namespace
{

constexpr Key fileKey{"file", "a PNG, TIFF, PGM, JPEG or BMP image, an .mhd header, or raw voxels"};
constexpr Key pageKey{"page", "which page of a stack, counted from 1; by default the first"};
constexpr Key minKey{"min", "the image's lower left corner; by default the mesh's", "m"};
constexpr Key maxKey{"max", "the image's upper right corner; by default the mesh's", "m"};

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
    const MappedFile mapped(file);
    Image image = openImage(mapped.bytes(), file, dictionary);
    const Raster raster = image.page(choosePage(dictionary, image));
    const Point pixel{(frame.max[0] - frame.min[0]) / raster.width(),
                      (frame.max[1] - frame.min[1]) / raster.height()};
    std::vector<float> levels = levelsOf(raster, dictionary, image);
    ShapeNotes notes = notesOn(image, file, dictionary[fileKey].where(), pixel.components);
    return {{raster.width(), raster.height()}, pixel, std::move(levels), std::move(notes)};
}

/// A picture that reaches a side goes on far enough beyond it that its own edge makes no wall.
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
        overhangs[side] = gap < widestGapInCells * canvas.resolution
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
