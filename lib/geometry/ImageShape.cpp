#include <meniscus/core/Registry.hpp>
#include <meniscus/geometry/Contours.hpp>
#include <meniscus/geometry/Raster.hpp>

namespace meniscus
{
namespace
{

constexpr Key fileKey{"file", "a PNG, TIFF or PGM image"};
constexpr Key insideKey{"inside", "the shape's colour: black or white", "", "black"};
constexpr Key thresholdKey{"threshold", "the grey of the boundary, from 0 to 1; by default halfway "
                                        "between the darkest and the lightest"};
constexpr Key minKey{"min", "the image's lower left corner; by default the mesh's", "m"};
constexpr Key maxKey{"max", "the image's upper right corner; by default the mesh's", "m"};

/// Turns the greys into levels from -0.5 outside to 0.5 inside. What is transparent is outside.
void findLevels(const Dictionary& dictionary, Raster& raster)
{
    const Value inside = dictionary[insideKey];
    if (inside.text() != "black" && inside.text() != "white")
        inside.fail("must be black or white");
    const float sign = inside.text() == "white" ? 1 : -1;
    float darkest = std::numeric_limits<float>::max();
    float lightest = -darkest;
    for (std::size_t i = 0; i < raster.greys.size(); ++i)
        if (raster.opacities[i] > 0.5)
        {
            darkest = std::min(darkest, raster.greys[i]);
            lightest = std::max(lightest, raster.greys[i]);
        }
    if (!(darkest < lightest))
        std::tie(darkest, lightest) = std::pair(0, 1);
    float middle = (darkest + lightest) / 2;
    if (const std::optional<Value> threshold = dictionary.find(thresholdKey))
    {
        middle = float(threshold->number());
        if (!(middle > 0 && middle < 1))
            threshold->fail("must lie between 0, for black, and 1, for white");
    }
    for (std::size_t i = 0; i < raster.greys.size(); ++i)
    {
        const float level = sign * (raster.greys[i] - middle) / (lightest - darkest);
        raster.greys[i] = std::lerp(-0.5F, std::clamp(level, -0.5F, 0.5F), raster.opacities[i]);
    }
}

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
    Raster raster = Raster::read(file, dictionary[fileKey]);
    findLevels(dictionary, raster);
    const Point pixel{(frame.max[0] - frame.min[0]) / raster.width,
                      (frame.max[1] - frame.min[1]) / raster.height};

    // A solid that reaches a side of the mesh must not end in a wall there.
    std::array<double, 4> overhangs{};
    for (int side = 0; side < 4; ++side)
    {
        const int d = side / 2;
        const double gap = side % 2 == 0 ? frame.min[d] - canvas.extent.min[d]
                                         : canvas.extent.max[d] - frame.max[d];
        overhangs[side] = gap < 1e-3 * canvas.resolution ? 4 * canvas.resolution / pixel[d] : 0;
    }
    std::vector<Loop> loops =
        contoursOf([&](int i, int j) { return raster.greys[i + std::size_t(j) * raster.width]; },
                   {raster.width, raster.height}, overhangs);
    for (Loop& loop : loops)
        for (Point& x : loop)
            x = frame.min + Point{x[0] * pixel[0], x[1] * pixel[1]};
    return shapeWithin(std::move(loops), canvas, dictionary[fileKey],
                       2 * std::max(pixel[0], pixel[1]));
}

const Registration<Shape> registration{"image",
                                       "The dark or the light part of an image, with smooth walls.",
                                       {fileKey, insideKey, thresholdKey, minKey, maxKey},
                                       makeImage};

} // namespace
} // namespace meniscus
