#include <meniscus/core/Text.hpp>
#include <meniscus/geometry/readers/MappedFile.hpp>
#include <meniscus/geometry/readers/MetaHeader.hpp>
#include <meniscus/geometry/readers/Unreadable.hpp>
#include <meniscus/geometry/readers/Voxels.hpp>

#include <boost/algorithm/string/predicate.hpp>

#include <memory>

namespace meniscus
{
namespace
{

namespace fs = std::filesystem;

const std::string dataKey = "ElementDataFile";

Encoding encodingIn(MetaHeader& header)
{
    using enum Encoding::Kind;
    // MetaIO's long has 32 bits on any machine.
    const std::map<std::string, Encoding> types{
        {"MET_UCHAR", {8, natural}},       {"MET_CHAR", {8, integer}},
        {"MET_USHORT", {16, natural}},     {"MET_SHORT", {16, integer}},
        {"MET_UINT", {32, natural}},       {"MET_INT", {32, integer}},
        {"MET_ULONG", {32, natural}},      {"MET_LONG", {32, integer}},
        {"MET_ULONG_LONG", {64, natural}}, {"MET_LONG_LONG", {64, integer}},
        {"MET_FLOAT", {32, floating}},     {"MET_DOUBLE", {64, floating}}};
    const std::string name = header.text("ElementType");
    const auto type = types.find(name.substr(0, name.rfind("_ARRAY")));
    if (type == types.end())
        header.fail("ElementType", fmt::format("is '{}', and not a type such as MET_UCHAR, "
                                               "MET_SHORT, MET_USHORT or MET_FLOAT",
                                               name));
    Encoding encoding = type->second;
    encoding.isBigEndian =
        header.flag("BinaryDataByteOrderMSB", header.flag("ElementByteOrderMSB", false));
    if (encoding.bits > 8 &&
        encoding.isBigEndian != header.flag("ElementByteOrderMSB", encoding.isBigEndian))
        header.fail("ElementByteOrderMSB", "contradicts BinaryDataByteOrderMSB");
    return encoding;
}

VoxelLayout layoutIn(MetaHeader& header)
{
    if (header.text("ObjectType", "Image") != "Image")
        header.fail("ObjectType", "must be Image");
    if (!header.flag("BinaryData", true))
        header.fail("BinaryData", "must be True: voxels as text are not read");
    VoxelLayout layout{.encoding = encodingIn(header)};
    const long axes = header.wholeNumbers("NDims", 1, 2, 3)[0];
    std::ranges::copy(header.wholeNumbers("DimSize", axes, 1, VoxelLayout::mostVoxels),
                      layout.dimensions.begin());
    layout.samples = int(header.wholeNumbers("ElementNumberOfChannels", 1, 1, 4, "1")[0]);
    if (layout.samples == 2)
        header.fail("ElementNumberOfChannels", "must be 1, or 3 or 4 for colours");
    return layout;
}

/// How each file of voxels holds them.
struct Storage
{
    explicit Storage(MetaHeader& header)
        : layout(layoutIn(header)), isPacked(header.flag("CompressedData", false)),
          skipped(header.wholeNumbers("HeaderSize", 1, -1, std::numeric_limits<int>::max(), "0")[0])
    {
        // The stream says itself where it ends.
        header.text("CompressedDataSize", "");
    }

    Image open(std::string_view bytes) const
    {
        // A header of -1 bytes is whatever comes before the voxels.
        const std::size_t spare = bytes.size() - std::min(bytes.size(), layout.length());
        const std::size_t start = skipped >= 0 ? skipped : isPacked ? 0 : spare;
        return openVoxels(bytes.substr(partOf(bytes, 0, start).size()), layout, isPacked);
    }

    Image openFile(const fs::path& file) const
    {
        try
        {
            auto mapped = std::make_shared<const MappedFile>(file);
            const Image image = open(mapped->bytes());
            return {image.pageCount, [mapped, page = image.page](long k) { return page(k); }};
        }
        catch (const Unreadable& error)
        {
            throw Unreadable(fmt::format("its voxels, '{}': {}", file.string(), error.what()));
        }
    }

    VoxelLayout layout;
    bool isPacked;
    long skipped;
};

/// The name of each page's file, from a value such as `slice%03d.raw 1 40 1`. Empty for another.
std::function<std::string(long)> numberedNames(MetaHeader& header, long pages)
{
    const std::vector<std::string> words = MetaHeader::wordsOf(header.text(dataKey));
    const std::string pattern = words.empty() ? "" : words[0];
    const std::size_t start = pattern.find('%');
    const std::size_t end = pattern.find_first_not_of("0123456789", start + 1);
    if (start == std::string::npos || end == std::string::npos || pattern[end] != 'd')
        return {};
    const std::vector<double> range = header.peekNumbers(dataKey);
    const double first = range.empty() ? 1 : range[0];
    const double step = range.size() > 2 ? range[2] : 1;
    const double digits = numberIn(pattern.substr(start + 1, end - start - 1)).value_or(1);
    constexpr int mostDigits = 20;
    if (digits > mostDigits || range.size() + 1 != words.size() ||
        (range.size() > 1 && std::floor((range[1] - first) / step) + 1 != double(pages)))
        header.fail(dataKey,
                    fmt::format("must number {} files, as in slice%03d.raw 1 {} 1", pages, pages));
    return [=](long k)
    {
        return fmt::format("{}{:0{}.0f}{}", pattern.substr(0, start), first + double(k) * step,
                           std::max(1, int(digits)), pattern.substr(end + 1));
    };
}

std::vector<std::string> linesOf(std::string_view text)
{
    std::vector<std::string> lines;
    while (!text.empty())
        if (std::string line = MetaHeader::takeLine(text); !line.empty())
            lines.push_back(std::move(line));
    return lines;
}

Image openData(MetaHeader& header, const fs::path& folder)
{
    Storage storage(header);
    const std::string name = header.text(dataKey);
    if (boost::iequals(name, "LOCAL"))
        return storage.open(header.rest());

    const long pages = long(storage.layout.dimensions[2]);
    const std::vector<std::string> lines = linesOf(header.rest());
    std::function<std::string(long)> nameOf = numberedNames(header, pages);
    if (name == "LIST" || name.starts_with("LIST "))
    {
        if (std::ssize(lines) != pages)
            header.fail(dataKey, fmt::format("lists {} files for {} pages", lines.size(), pages));
        nameOf = [lines](long k) { return lines.at(k); };
    }
    else
        for (const std::string& line : lines)
            if (!line.starts_with('#') && line.find('=') != std::string::npos)
                header.fail(dataKey, fmt::format("must be the last key, but '{}' follows", line));
    if (!nameOf)
        return storage.openFile(folder / name);

    storage.layout.dimensions[2] = 1;
    for (long k = 0; k < pages; ++k)
        storage.openFile(folder / nameOf(k));
    return {pages, [=](long k) { return storage.openFile(folder / nameOf(k)).page(0); }};
}

/// Whether the header turns or mirrors the axes.
bool isTurned(const std::vector<double>& matrix)
{
    const std::size_t side = matrix.size() == 4 ? 2 : 3;
    // The cosines are often printed with rounding errors.
    constexpr double rounding = 1e-6;
    for (std::size_t k = 0; k < matrix.size(); ++k)
        if (std::abs(matrix[k] - (k % (side + 1) == 0 ? 1 : 0)) > rounding)
            return true;
    return false;
}

} // namespace

Image openMetaImage(std::string_view bytes, const fs::path& folder)
{
    MetaHeader header(bytes);
    Image image = openData(header, folder);
    image.unusedKeys = header.unusedKeys();
    for (const char* key : {"ElementSize", "ElementSpacing"})
        if (const std::vector<double> sides = header.peekNumbers(key);
            sides.size() >= 2 && sides[0] > 0 && sides[1] > 0)
        {
            image.pixelAspect = sides[0] / sides[1];
            if (sides.size() > 2 && sides[2] > 0)
                image.pageAspect = sides[0] / sides[2];
        }
    for (const char* key : {"TransformMatrix", "Rotation", "Orientation"})
        if (isTurned(header.peekNumbers(key)))
            image.warnings.push_back(fmt::format(
                "turns or mirrors its axes by {}, but its voxels are laid as they are stored",
                key));
    return image;
}

} // namespace meniscus
