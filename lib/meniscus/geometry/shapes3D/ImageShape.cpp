#include <meniscus/geometry/readers/MappedFile.hpp>
#include <meniscus/geometry/readers/Unreadable.hpp>
#include <meniscus/geometry/shapes/ImageSource.hpp>
#include <meniscus/geometry/shapes/Levels.hpp>
#include <meniscus/geometry/shapes3D/Bounds.hpp>
#include <meniscus/geometry/shapes3D/MakeShape3D.hpp>
#include <meniscus/geometry/shapes3D/SmoothWalls.hpp>
#include <meniscus/geometry/shapes3D/VoxelFilters.hpp>

namespace meniscus
{

namespace
{

constexpr Key fileKey{"file", "a TIFF stack, an .mhd header, or raw voxels, with pages along z"};
constexpr Key minKey{"min", "the image's corner with the least x, y and z; by default the mesh's",
                     "m"};
constexpr Key maxKey{"max", "the opposite corner; by default the mesh's", "m"};

Bounds readFrame(const Dictionary& dictionary, const Canvas3D& canvas)
{
    const std::optional<Value> min = dictionary.find(minKey);
    const std::optional<Value> max = dictionary.find(maxKey);
    const Bounds frame{min ? min->vector<3>() : canvas.min, max ? max->vector<3>() : canvas.max};
    if (!frame.hasVolume())
        throw InputError(dictionary.where(), "'max' must exceed 'min' in x, y and z");
    return frame;
}

/// A quadratic B-spline through the voxels' distances, cut off where the image ends within the
/// mesh.
class ImageShape final : public Shape3D, public ShapeNotes
{
public:
    ImageShape(const Dictionary& dictionary, const Canvas3D& canvas)
        : limits_(readFrame(dictionary, canvas)), origin_(limits_.min)
    {
        if (const std::optional<Value> page = dictionary.find(Key{"page"}))
            page->fail("is for 2-D cases: in 3-D all pages are used, one behind another along z");
        const std::filesystem::path file = dictionary.file(fileKey);
        readOrFail(file, dictionary[fileKey],
                   [&] {
                       field_ =
                           distanceToSmoothWalls(readLevels(file, dictionary), canvas.resolution);
                   });
        sharpenForSpline(field_);

        // A solid that reaches a side of the mesh must not end in a wall there.
        for (int d = 0; d < 3; ++d)
        {
            if (limits_.min[d] - canvas.min[d] < widestGapInCells * canvas.resolution)
                limits_.min[d] = std::numeric_limits<double>::lowest();
            if (canvas.max[d] - limits_.max[d] < widestGapInCells * canvas.resolution)
                limits_.max[d] = std::numeric_limits<double>::max();
        }
    }

    double distance(const Vector<3>& x) const override
    {
        std::array<std::array<long, 3>, 3> offsets{};
        std::array<std::array<double, 3>, 3> weights{};
        for (int d = 0; d < 3; ++d)
        {
            const double place = placeOf(x[d], d);
            const int voxel = voxelAt(place);
            const double share = place - voxel;
            weights[d] = {square(1 - share) / 2, 0.5 + share * (1 - share), square(share) / 2};
            for (int k = 0; k < 3; ++k)
                offsets[d][k] = within(voxel + k - 1, d) * field_.stride(d);
        }
        double sum = 0;
        for (int k = 0; k < 3; ++k)
            for (int j = 0; j < 3; ++j)
            {
                const float* row = &field_.values[offsets[1][j] + offsets[2][k]];
                sum += weights[1][j] * weights[2][k] *
                       (weights[0][0] * row[offsets[0][0]] + weights[0][1] * row[offsets[0][1]] +
                        weights[0][2] * row[offsets[0][2]]);
            }
        return std::max(sum, limits_.distance(x));
    }

    /// The spline is a mean of its coefficients, so it has the sign that they all share.
    bool mayEnter(const Vector<3>& centre, double radius) const override
    {
        const double beyond = limits_.distance(centre);
        if (beyond > radius)
            return false;
        VoxelField::Voxel low{};
        VoxelField::Voxel high{};
        for (int d = 0; d < 3; ++d)
        {
            low[d] = within(voxelAt(placeOf(centre[d] - radius, d)) - 1, d);
            high[d] = within(voxelAt(placeOf(centre[d] + radius, d)) + 1, d);
        }
        bool hasInside = false;
        bool hasOutside = beyond >= -radius;
        for (int k = low[2]; k <= high[2]; ++k)
            for (int j = low[1]; j <= high[1]; ++j)
            {
                const float* row = &field_.values[j * field_.stride(1) + k * field_.stride(2)];
                const auto [least, most] = std::minmax_element(row + low[0], row + high[0] + 1);
                hasInside = hasInside || *least <= 0;
                hasOutside = hasOutside || *most >= 0;
                if (hasInside && hasOutside)
                    return true;
            }
        return false;
    }

private:
    /// Also takes the notes.
    VoxelField readLevels(const std::filesystem::path& file, const Dictionary& dictionary)
    {
        const MappedFile mapped(file);
        Image image = openImage(mapped.bytes(), file, dictionary);
        const Raster first = image.page(0);
        VoxelField levels{.size = {first.width(), first.height(), int(image.pageCount)},
                          .values = levelsOfStack(dictionary, image)};
        for (int d = 0; d < 3; ++d)
            levels.sides[d] = (limits_.max[d] - limits_.min[d]) / levels.size[d];
        if (image.pageCount == 1)
            image.warnings.emplace_back("has only one page, which is drawn out along z");
        ShapeNotes::operator=(
            notesOn(image, file, dictionary[fileKey].where(), levels.sides.components));
        return levels;
    }

    /// In voxels. From one voxel beyond the image on, nothing changes.
    double placeOf(double coordinate, int d) const
    {
        return std::clamp((coordinate - origin_[d]) / field_.sides[d], -1.0, field_.size[d] + 1.0);
    }

    static int voxelAt(double place) { return int(place + 1) - 1; }
    int within(int voxel, int d) const { return std::clamp(voxel, 0, field_.size[d] - 1); }

    Bounds limits_;
    Vector<3> origin_;
    VoxelField field_;
};

const Registration<Shape3D> registration{
    "image",
    "The dark, light or labelled part of a stack of images, with smooth walls.",
    {fileKey, insideKey, thresholdKey, minKey, maxKey, dimensionsKey, typeKey, byteOrderKey,
     notANumberKey},
    makeShape3D<ImageShape>};

} // namespace

} // namespace meniscus
