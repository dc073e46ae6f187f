#include <meniscus/geometry/readers/Unreadable.hpp>
#include <meniscus/geometry/shapes/Levels.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace meniscus
{
namespace
{

/// More different values than this, or values further apart, are taken for greys and not labels.
constexpr std::size_t mostLabels = 16;

bool isSeen(const Raster& raster, std::size_t pixel)
{
    return raster.opacity(pixel) > 0.5 && std::isfinite(raster.value(pixel));
}

std::optional<float> levelOfNotANumber(const Dictionary& dictionary)
{
    const std::optional<Value> side = dictionary.find(notANumberKey);
    if (side && side->text() != "inside" && side->text() != "outside")
        side->fail("must be inside or outside");
    return side ? std::optional(side->text() == "inside" ? 0.5F : -0.5F) : std::nullopt;
}

/// The pages that are used, and what is seen on them all.
struct Pages
{
    Pages(long count, std::function<const Raster&(long)> page) : count(count), page(std::move(page))
    {
        for (long k = 0; k < count; ++k)
            survey(this->page(k), k);
    }

    void survey(const Raster& raster, long k)
    {
        if (k == 0)
        {
            format = raster.format();
            size = {raster.width(), raster.height()};
        }
        if (size != std::array{raster.width(), raster.height()})
            throw Unreadable(
                fmt::format("its page {} has {} x {} pixels, but the first has {} x {}", k + 1,
                            raster.width(), raster.height(), size[0], size[1]));
        hasHues = hasHues || raster.hasHues();
        std::optional<double> last;
        for (std::size_t i = 0; i < raster.size(); ++i)
            if (isSeen(raster, i) && raster.value(i) != last)
            {
                last = raster.value(i);
                darkest = std::min(darkest, raster.grey(i));
                lightest = std::max(lightest, raster.grey(i));
                if (firstValues.size() <= mostLabels)
                    firstValues.insert(raster.value(i));
            }
    }

    /// `levelOf` is asked only of the pixels that hold a number.
    template <class LevelOf>
    std::vector<float> levels(const Dictionary& dictionary, const LevelOf& levelOf) const
    {
        const std::optional<float> ofNotANumber = levelOfNotANumber(dictionary);
        std::vector<float> levels;
        levels.reserve(count * size[0] * size[1]);
        for (long k = 0; k < count; ++k)
        {
            const Raster& raster = page(k);
            for (std::size_t i = 0; i < raster.size(); ++i)
            {
                const bool isNumber = std::isfinite(raster.value(i));
                if (!isNumber && !ofNotANumber && raster.opacity(i) > 0)
                    throw Unreadable(fmt::format(
                        "it holds a grey that is not a number, in column {} of row {}{}; say where "
                        "such "
                        "pixels belong with 'notANumber inside' or 'notANumber outside'",
                        i % raster.width() + 1, raster.height() - i / raster.width(),
                        count > 1 ? fmt::format(" of page {}", k + 1) : ""));
                levels.push_back(std::lerp(-0.5F,
                                           isNumber ? levelOf(raster, i) : ofNotANumber.value_or(0),
                                           raster.opacity(i)));
            }
        }
        return levels;
    }

    long count;
    std::function<const Raster&(long)> page;
    std::array<int, 2> size{};
    PixelFormat format;
    bool hasHues = false;
    double darkest = INFINITY;
    double lightest = -darkest;
    /// Up to one more than `mostLabels`.
    std::set<double> firstValues;
};

std::vector<float> levelsOfLabels(const Pages& pages, const Dictionary& dictionary, Image& image)
{
    const Value inside = dictionary[insideKey];
    if (pages.hasHues)
        inside.fail("lists labels, but the image is in colour; labels need greys or a palette");
    std::set<double> labels;
    for (const Value& item : inside.isList() ? inside.list() : std::vector{inside})
    {
        if (item.number() != std::floor(item.number()))
            item.fail("must list whole numbers; to part greys, give black or white a 'threshold'");
        labels.insert(item.number());
    }
    if (labels.empty())
        inside.fail("must list at least one label");
    std::set<double> absent = labels;
    const auto levelOf = [&](const Raster& raster, std::size_t i)
    {
        absent.erase(raster.value(i));
        return labels.contains(raster.value(i)) ? 0.5F : -0.5F;
    };
    std::vector<float> levels = pages.levels(dictionary, levelOf);
    // One page of a stack may well lack some.
    if (absent.size() == labels.size() || (!absent.empty() && image.pageCount == pages.count))
    {
        const std::set<double>& found = pages.firstValues;
        image.warnings.push_back(
            fmt::format("has no pixel with the label {}{}; it has {}{}", fmt::join(absent, " or "),
                        image.pageCount > pages.count ? " on this page" : "", fmt::join(found, " "),
                        found.size() > mostLabels ? " and more" : ""));
    }
    return levels;
}

/// With no threshold given, a few neighbouring values are seldom meant as greys.
void warnOfLabelsAsGreys(const Pages& pages, Image& image)
{
    const PixelFormat& format = pages.format;
    const std::set<double>& found = pages.firstValues;
    if (found.empty() || !format.palette.empty() || pages.hasHues)
        return;
    const double least = *found.begin();
    const double span = *found.rbegin() - least;
    const bool areWhole = std::ranges::all_of(found, [](double x) { return x == std::floor(x); });
    const bool hasRoom = format.isFloating || std::abs(format.white - format.black) >= 255;
    if (found.size() == 1 && least != format.black && least != format.white &&
        std::abs(least) <= mostLabels)
        image.warnings.push_back(fmt::format(
            "holds only the value {}, which counts as {}; if it is a label, give 'inside' a list",
            least,
            (least - format.black) / (format.white - format.black) < 0.5 ? "black" : "white"));
    else if (found.size() > 2 && span < mostLabels && areWhole && hasRoom)
        image.warnings.push_back(
            fmt::format("holds only the values {}, which are parted halfway as "
                        "greys; if they are labels, give 'inside' a list",
                        fmt::join(found, " ")));
}

std::vector<float> levelsOfGreys(const Pages& pages, const Dictionary& dictionary, double sign,
                                 Image& image)
{
    double darkest = pages.darkest;
    double lightest = pages.lightest;
    const bool hasContrast = darkest < lightest;
    if (hasContrast && std::isinf(lightest - darkest))
        throw Unreadable("it is damaged: its greys are too far apart for any arithmetic");
    if (!hasContrast)
        std::tie(darkest, lightest) = std::pair(0, 1);

    // Greys are compared as floats. Where those would lose the contrast, as between neighbours
    // among whole numbers of 32 bits, they are first stretched to run from 0 to 1.
    constexpr double finestStep = 0.5 / 65535;
    // Far enough within a float's range for sums and differences.
    constexpr double mostSize = 1e30;
    const double size = std::max(std::abs(darkest), std::abs(lightest));
    const bool isStretched =
        lightest - darkest < finestStep * size || size > mostSize || size < 1 / mostSize;
    const auto asFloat = [&](double grey)
    {
        const double scaled = isStretched ? (grey - darkest) / (lightest - darkest) : grey;
        return float(std::clamp(scaled, -2 * mostSize, 2 * mostSize));
    };

    float middle = (asFloat(darkest) + asFloat(lightest)) / 2;
    if (const std::optional<Value> threshold = dictionary.find(thresholdKey))
    {
        const double grey = threshold->number();
        if (!(grey > 0 && grey < 1) && !pages.format.isFloating)
            threshold->fail("must lie between 0, for black, and 1, for white");
        if (hasContrast && (grey < darkest || grey > lightest))
            image.warnings.push_back(fmt::format(
                "has greys from {:.6g} to {:.6g}, all on one side of the threshold {:g}", darkest,
                lightest, grey));
        middle = asFloat(grey);
    }
    else
        warnOfLabelsAsGreys(pages, image);

    const float contrast = asFloat(lightest) - asFloat(darkest);
    const auto levelOf = [&](const Raster& raster, std::size_t i) {
        return std::clamp(float(sign) * (asFloat(raster.grey(i)) - middle) / contrast, -0.5F, 0.5F);
    };
    return pages.levels(dictionary, levelOf);
}

std::vector<float> levelsOfPages(const Pages& pages, const Dictionary& dictionary, Image& image)
{
    const Value inside = dictionary[insideKey];
    const bool hasLabels = inside.isList() || inside.isNumber();
    if (!hasLabels && inside.text() != "black" && inside.text() != "white")
        inside.fail("must be black or white, or a list of labels such as (1 2)");
    if (const std::optional<Value> threshold = dictionary.find(thresholdKey);
        threshold && hasLabels)
        threshold->fail("has no meaning where 'inside' lists labels");
    return hasLabels ? levelsOfLabels(pages, dictionary, image)
                     : levelsOfGreys(pages, dictionary, inside.text() == "white" ? 1 : -1, image);
}

} // namespace

std::vector<float> levelsOf(const Raster& raster, const Dictionary& dictionary, Image& image)
{
    return levelsOfPages({1, [&](long) -> const Raster& { return raster; }}, dictionary, image);
}

std::vector<float> levelsOfStack(const Dictionary& dictionary, Image& image)
{
    std::optional<Raster> current;
    const auto turnTo = [&](long k) -> const Raster& { return current.emplace(image.page(k)); };
    return levelsOfPages({image.pageCount, turnTo}, dictionary, image);
}

} // namespace meniscus
