#include <meniscus/geometry/Raster.hpp>
#include <meniscus/geometry/VtkComplaints.hpp>

#include <fmt/core.h>
#include <tiffio.h>
#include <vtkDataArray.h>
#include <vtkImageData.h>
#include <vtkPNGReader.h>
#include <vtkPointData.h>

#include <algorithm>
#include <fstream>
#include <span>
#include <sstream>

namespace meniscus
{
namespace
{

class Unreadable : public std::runtime_error
{
public:
    using std::runtime_error::runtime_error;
};

Raster blank(double width, double height)
{
    if (!(width >= 1 && height >= 1 && width * height <= Raster::mostPixels))
        throw Unreadable(fmt::format("it has {:.0f} x {:.0f} pixels, and the limit is {:g} in all",
                                     width, height, Raster::mostPixels));
    const auto count = std::size_t(width * height);
    return {int(width), int(height), std::vector<float>(count), std::vector<float>(count, 1)};
}

/// `channel(k)` is from 0 to 1: a grey or three colours, and then perhaps an opacity.
template <class Channel>
void setPixel(Raster& raster, std::size_t pixel, int channels, const Channel& channel)
{
    double grey = channel(0);
    if (channels >= 3)
    {
        grey = 0.299 * grey + 0.587 * channel(1);
        grey += 0.114 * channel(2);
    }
    raster.greys[pixel] = float(grey);
    if (channels % 2 == 0)
        raster.opacities[pixel] = float(channel(channels - 1));
}

Raster readPng(const std::filesystem::path& file, const std::string& start)
{
    const auto numberAt = [&](std::size_t at)
    {
        double number = 0;
        for (const unsigned char byte : start.substr(at, 4))
            number = 256 * number + byte;
        return number;
    };
    Raster raster = blank(numberAt(16), numberAt(20));

    // VTK passes over a file that ends early.
    std::ifstream in(file, std::ios::binary);
    if ((std::ostringstream() << in.rdbuf()).str().rfind("IEND") == std::string::npos)
        throw Unreadable("it is cut short");
    const vtkNew<vtkPNGReader> reader;
    reader->SetFileName(file.c_str());
    if (const std::string complaint = VtkComplaints::of(*reader); !complaint.empty())
        throw Unreadable(complaint);
    vtkDataArray* values = reader->GetOutput()->GetPointData()->GetScalars();
    if (values == nullptr || values->GetNumberOfTuples() != std::ssize(raster.greys))
        throw Unreadable("it is damaged");
    for (vtkIdType pixel = 0; pixel < values->GetNumberOfTuples(); ++pixel)
        setPixel(raster, pixel, values->GetNumberOfComponents(),
                 [&](int k) { return values->GetComponent(pixel, k) / values->GetDataTypeMax(); });
    return raster;
}

/// With all their digits, since a scan may use only the lowest.
void readDeepGreys(TIFF* tiff, int bits, Raster& raster)
{
    std::uint16_t photometric = PHOTOMETRIC_MINISBLACK;
    std::uint16_t orientation = ORIENTATION_TOPLEFT;
    std::uint16_t format = SAMPLEFORMAT_UINT;
    TIFFGetField(tiff, TIFFTAG_PHOTOMETRIC, &photometric);
    TIFFGetField(tiff, TIFFTAG_ORIENTATION, &orientation);
    TIFFGetField(tiff, TIFFTAG_SAMPLEFORMAT, &format);
    if (bits != (format == SAMPLEFORMAT_IEEEFP ? 32 : 16))
        throw Unreadable("its greys are neither whole numbers of up to 16 bits nor 32-bit floats");
    std::vector<std::uint16_t> whole(raster.width);
    for (int row = 0; row < raster.height; ++row)
    {
        const bool isFromTop =
            orientation == ORIENTATION_TOPLEFT || orientation == ORIENTATION_TOPRIGHT;
        const std::span greys =
            std::span(raster.greys)
                .subspan(std::size_t(isFromTop ? raster.height - 1 - row : row) * raster.width,
                         raster.width);
        if (TIFFReadScanline(tiff, bits == 16 ? static_cast<void*>(whole.data()) : greys.data(),
                             row) < 0)
            throw Unreadable("it is damaged or cut short");
        for (int i = 0; i < raster.width; ++i)
        {
            if (bits == 16)
                greys[i] = float(whole[i] ^ (format == SAMPLEFORMAT_INT ? 0x8000 : 0)) / 65535;
            if (!std::isfinite(greys[i]))
                throw Unreadable("it holds a grey that is not a number");
            if (photometric == PHOTOMETRIC_MINISWHITE)
                greys[i] = 1 - greys[i];
        }
        if (orientation == ORIENTATION_TOPRIGHT || orientation == ORIENTATION_BOTRIGHT)
            std::ranges::reverse(greys);
    }
}

/// VTK's reader turns some kinds over and lacks others, so the library beneath it is asked.
Raster readTiff(const std::filesystem::path& file)
{
    const std::unique_ptr<TIFFOpenOptions, void (*)(TIFFOpenOptions*)> options(
        TIFFOpenOptionsAlloc(), TIFFOpenOptionsFree);
    const auto silence = [](TIFF*, void*, const char*, const char*, va_list) { return 1; };
    TIFFOpenOptionsSetErrorHandlerExtR(options.get(), silence, nullptr);
    TIFFOpenOptionsSetWarningHandlerExtR(options.get(), silence, nullptr);
    const std::unique_ptr<TIFF, void (*)(TIFF*)> tiff(TIFFOpenExt(file.c_str(), "r", options.get()),
                                                      TIFFClose);
    if (!tiff)
        throw Unreadable("it is damaged or cut short");
    std::uint32_t width = 0;
    std::uint32_t height = 0;
    std::uint16_t bits = 1;
    std::uint16_t channels = 1;
    std::uint16_t photometric = PHOTOMETRIC_MINISBLACK;
    TIFFGetField(tiff.get(), TIFFTAG_IMAGEWIDTH, &width);
    TIFFGetField(tiff.get(), TIFFTAG_IMAGELENGTH, &height);
    TIFFGetField(tiff.get(), TIFFTAG_BITSPERSAMPLE, &bits);
    TIFFGetField(tiff.get(), TIFFTAG_SAMPLESPERPIXEL, &channels);
    TIFFGetField(tiff.get(), TIFFTAG_PHOTOMETRIC, &photometric);
    Raster raster = blank(width, height);
    if (bits > 8 && channels == 1 && photometric <= PHOTOMETRIC_MINISBLACK &&
        TIFFIsTiled(tiff.get()) == 0)
    {
        readDeepGreys(tiff.get(), bits, raster);
        return raster;
    }
    std::vector<std::uint32_t> colours(raster.greys.size());
    if (TIFFReadRGBAImage(tiff.get(), width, height, colours.data(), 1) == 0)
        throw Unreadable("it is damaged, or of a kind that libtiff cannot show");
    for (std::size_t pixel = 0; pixel < colours.size(); ++pixel)
    {
        // The colours come multiplied by the opacity.
        const double opacity = std::max(1U, TIFFGetA(colours[pixel]));
        setPixel(
            raster, pixel, 4,
            [&](int k)
            { return std::min(1.0, (colours[pixel] >> 8 * k & 255) / (k < 3 ? opacity : 255)); });
    }
    return raster;
}

/// VTK reads neither the text forms nor those of one and sixteen bits.
Raster readPnm(const std::filesystem::path& file, int kind)
{
    std::ifstream in(file, std::ios::binary);
    in.imbue(std::locale::classic());
    in.ignore(2);
    const auto word = [&]<class T>(T value)
    {
        while ((in >> std::ws).peek() == '#')
            in.ignore(std::numeric_limits<std::streamsize>::max(), '\n');
        in >> value;
        return value;
    };
    const bool isBitmap = kind % 3 == 1;
    const long width = word(0L);
    const long height = word(0L);
    const long white = isBitmap ? 1 : word(0L);
    if (!in.ignore() || white < 1 || white > 65535)
        throw Unreadable("its header is damaged");
    Raster raster = blank(double(width), double(height));
    int bits = 0;
    const auto sample = [&](long column) -> double
    {
        if (kind == 1)
            return word('0') == '0' ? 1 : 0;
        if (kind <= 3)
            return double(word(0L));
        if (kind == 4)
        {
            bits = column % 8 == 0 ? in.get() : bits;
            return 1 - (bits >> (7 - column % 8) & 1);
        }
        const int high = white > 255 ? in.get() : 0;
        return 256 * high + in.get();
    };
    for (long row = height - 1; row >= 0; --row)
        for (long column = 0; column < width && in; ++column)
            setPixel(raster, row * width + column, kind % 3 == 0 ? 3 : 1,
                     [&](int) { return sample(column) / double(white); });
    if (!in)
        throw Unreadable("it is damaged or cut short");
    return raster;
}

} // namespace

Raster Raster::read(const std::filesystem::path& file, const Value& source)
{
    std::string start(24, '\0');
    std::ifstream(file, std::ios::binary).read(start.data(), std::ssize(start));
    try
    {
        if (start.starts_with("\x89PNG"))
            return readPng(file, start);
        if (start.starts_with("II") || start.starts_with("MM"))
            return readTiff(file);
        if (start[0] == 'P' && start[1] >= '1' && start[1] <= '6')
            return readPnm(file, start[1] - '0');
        throw Unreadable("it is not a PNG, TIFF or PGM image");
    }
    catch (const Unreadable& error)
    {
        source.fail(
            fmt::format("names '{}', which cannot be read: {}", file.string(), error.what()));
    }
}

} // namespace meniscus
