#include "GeneratedFiles.hpp"

#include <meniscus/io/Files.hpp>

#include <fmt/core.h>

namespace meniscus::validation
{

std::string keepInBuildFolder(const std::string& bytes, const std::string& extension)
{
    const std::filesystem::path file =
        fmt::format(MENISCUS_BUILD "/input_{:016x}{}", std::hash<std::string>{}(bytes), extension);
    if (!exists(file))
        writeWholeFile(file, bytes);
    return file.string();
}

std::string drawPicture(const std::array<int, 2>& size,
                        const std::function<bool(const Point&)>& isBlack)
{
    std::string image = fmt::format("P5 {} {} 1\n", size[0], size[1]);
    for (int j = size[1] - 1; j >= 0; --j)
        for (int i = 0; i < size[0]; ++i)
            image += char(!isBlack({i + 0.5, j + 0.5}));
    return keepInBuildFolder(image, ".pgm");
}

} // namespace meniscus::validation
