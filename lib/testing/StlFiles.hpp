#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <utility>
#include <vector>

namespace meniscus::testing
{

using Triangle = std::array<std::array<float, 3>, 3>;
using Triangles = std::vector<Triangle>;

/// Walls with no lids, from z = -1 to 1. They face out if the corners run anticlockwise.
inline Triangles prism(const std::vector<std::array<float, 2>>& corners)
{
    Triangles walls;
    for (std::size_t k = 0; k < corners.size(); ++k)
    {
        const auto [x0, y0] = corners[k];
        const auto [x1, y1] = corners[(k + 1) % corners.size()];
        walls.push_back({{{x0, y0, -1}, {x1, y1, -1}, {x1, y1, 1}}});
        walls.push_back({{{x0, y0, -1}, {x1, y1, 1}, {x0, y0, 1}}});
    }
    return walls;
}

inline Triangles box(float x0, float y0, float x1, float y1)
{
    Triangles faces = prism({{x0, y0}, {x1, y0}, {x1, y1}, {x0, y1}});
    faces.insert(faces.end(), {{{{x0, y0, 1}, {x1, y0, 1}, {x1, y1, 1}}},
                               {{{x0, y0, 1}, {x1, y1, 1}, {x0, y1, 1}}},
                               {{{x0, y0, -1}, {x1, y1, -1}, {x1, y0, -1}}},
                               {{{x0, y0, -1}, {x0, y1, -1}, {x1, y1, -1}}}});
    return faces;
}

/// Multiplies each coordinate by its factor, and then adds its shift.
inline Triangles moved(Triangles triangles, std::array<float, 3> factors,
                       std::array<float, 3> shifts = {})
{
    for (Triangle& triangle : triangles)
        for (auto& corner : triangle)
            for (int d = 0; d < 3; ++d)
                corner[d] = factors[d] * corner[d] + shifts[d];
    return triangles;
}

/// The unit sphere, from a cube whose triangles are each quartered so many times.
inline Triangles ball(int quarterings)
{
    Triangles triangles = box(-1, -1, 1, 1);
    const auto between = [](const auto& a, const auto& b) {
        return std::array{(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2};
    };
    for (int k = 0; k < quarterings; ++k)
        for (const auto& [a, b, c] : std::exchange(triangles, {}))
            triangles.insert(triangles.end(), {{a, between(a, b), between(c, a)},
                                               {b, between(b, c), between(a, b)},
                                               {c, between(c, a), between(b, c)},
                                               {between(a, b), between(b, c), between(c, a)}});
    for (Triangle& triangle : triangles)
        for (auto& [x, y, z] : triangle)
        {
            const float length = std::hypot(x, y, z);
            x /= length;
            y /= length;
            z /= length;
        }
    return triangles;
}

/// Turns every `step`th triangle over.
inline Triangles insideOut(Triangles triangles, std::size_t step = 1)
{
    for (std::size_t k = 0; k < triangles.size(); k += step)
        std::swap(triangles[k][0], triangles[k][1]);
    return triangles;
}

inline Triangles together(const std::vector<Triangles>& bodies)
{
    Triangles all;
    for (const Triangles& body : bodies)
        all.insert(all.end(), body.begin(), body.end());
    return all;
}

inline std::string asText(const Triangles& triangles, const std::string& name = "gem")
{
    std::string text = "solid " + name + "\n";
    for (const Triangle& triangle : triangles)
    {
        text += "facet normal 0 0 0\nouter loop\n";
        for (const auto& [x, y, z] : triangle)
            text += fmt::format("vertex {} {} {}\n", x, y, z);
        text += "endloop\nendfacet\n";
    }
    return text + "endsolid " + name + "\n";
}

inline std::string asBinary(const Triangles& triangles, std::string bytes)
{
    bytes.resize(80);
    const auto count = std::bit_cast<std::array<char, 4>>(std::uint32_t(triangles.size()));
    bytes.append(count.begin(), count.end());
    for (const Triangle& triangle : triangles)
    {
        const auto raw = std::bit_cast<std::array<char, sizeof(Triangle)>>(triangle);
        bytes.append(12, '\0').append(raw.begin(), raw.end()).append(2, '\0');
    }
    return bytes;
}

} // namespace meniscus::testing
