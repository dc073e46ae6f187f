#include "GeneratedFiles.hpp"

#include <meniscus/io/Files.hpp>

#include <fmt/format.h>
#include <unistd.h>

namespace meniscus::validation
{

std::string keepInBuildFolder(const std::string& bytes, const std::string& extension)
{
    const std::filesystem::path file =
        fmt::format(MENISCUS_BUILD "/input_{:016x}{}", std::hash<std::string>{}(bytes), extension);
    if (exists(file))
        return file.string();
    // All ranks of a case write it at once, so each needs a draft of its own.
    const std::filesystem::path draft = fmt::format("{}.{}", file.string(), getpid());
    writeWholeFile(draft, bytes);
    rename(draft, file);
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

std::string drawVoxels(const std::array<int, 3>& size,
                       const std::function<double(const Vector<3>&)>& darkness)
{
    std::string voxels;
    for (int k = 0; k < size[2]; ++k)
        for (int j = size[1] - 1; j >= 0; --j)
            for (int i = 0; i < size[0]; ++i)
                voxels += char(std::lround(255 * (1 - darkness({i + 0.5, j + 0.5, k + 0.5}))));
    return keepInBuildFolder(voxels, ".raw");
}

std::string drawBlocks(const std::vector<std::array<Vector<3>, 4>>& blocks)
{
    // Anticlockwise from outside. Each bit of a corner's number stands for an edge.
    constexpr std::array<std::array<int, 4>, 6> faces{
        {{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}}};
    std::string text = "solid blocks\n";
    for (const std::array<Vector<3>, 4>& block : blocks)
    {
        const auto vertex = [&](int corner)
        {
            Vector<3> x = block[0];
            for (int edge = 0; edge < 3; ++edge)
                x += (corner >> edge & 1) * block[edge + 1];
            return fmt::format("vertex {}\n", fmt::join(x.components, " "));
        };
        for (const std::array<int, 4>& face : faces)
            for (const int k : {1, 2})
                text += "facet normal 0 0 0\nouter loop\n" + vertex(face[0]) + vertex(face[k]) +
                        vertex(face[k + 1]) + "endloop\nendfacet\n";
    }
    return keepInBuildFolder(text + "endsolid blocks\n", ".stl");
}

} // namespace meniscus::validation
