#include <meniscus/study/Bodies.hpp>
#include <meniscus/study/FittedSphere.hpp>

#include <Eigen/LU>

namespace meniscus
{

namespace
{

/// A sphere or a plane, by one of its points. Lengths are in cells.
struct Dome
{
    Point3D point;
    Point3D normal;
    /// One over the radius.
    double curvature = 0;
};

struct Middle
{
    Point3D x;
    double area;
};

/// With r from the point of `guess`, a sphere or a plane is n.r = a + b s.r + c t.r + d r.r.
std::optional<Dome> refitted(const Dome& guess, const std::vector<Middle>& middles,
                             bool trustsGuess)
{
    const auto [s, t] = tangentsOf(guess.normal);
    Eigen::Matrix4d matrix = Eigen::Matrix4d::Zero();
    Eigen::Vector4d source = Eigen::Vector4d::Zero();
    for (const auto& [x, area] : middles)
    {
        const Point3D r = x - guess.point;
        const double height = dot(guess.normal, r);
        // Cauchy's weight: a point that is many cells off the sphere is not part of it.
        const double weight =
            trustsGuess ? area / (1 + square(height + guess.curvature * dot(r, r) / 2)) : area;
        const Eigen::Vector4d terms(1, dot(s, r), dot(t, r), dot(r, r));
        matrix += weight * terms * terms.transpose();
        source += weight * height * terms;
    }
    if (!(matrix.determinant() > 0))
        return std::nullopt;
    const Eigen::Vector4d fit = matrix.inverse() * source;

    // The nearest point of that sphere to the old point lies along its gradient there.
    const Point3D gradient = guess.normal - fit[1] * s - fit[2] * t;
    const double slope = std::sqrt(dot(gradient, gradient) - 4 * fit[0] * fit[3]);
    if (!(slope > 0))
        return std::nullopt;
    return Dome{guess.point + 2 * fit[0] / (norm(gradient) + slope) * normalised(gradient),
                normalised(gradient), -2 * fit[3] / slope};
}

std::optional<Dome> domeThrough(const std::vector<Facet3D>& facets, const Grid<3>& grid,
                                const Point3D& middle)
{
    // Each pass weighs the points by the last one's sphere, and fragments soon lose their say.
    constexpr int domePasses = 8;
    // Four points fix a sphere.
    if (facets.size() < 4)
        return std::nullopt;
    const auto placeOf = [&](const Facet3D& facet)
    { return separation(grid, middle, facet.middle) / grid.spacing; };
    std::vector<Middle> middles;
    middles.reserve(facets.size());
    for (const Facet3D& facet : facets)
        middles.push_back({placeOf(facet), facet.area / square(grid.spacing)});
    const Facet3D& largest = *std::ranges::max_element(facets, {}, &Facet3D::area);
    std::optional<Dome> dome = Dome{placeOf(largest), normalised(areaVectorOf(largest.polygon()))};
    for (int pass = 0; pass < domePasses && dome; ++pass)
        dome = refitted(*dome, middles, pass > 0);
    return dome;
}

} // namespace

std::optional<double> fittedCurvature3D(const Outputs& outputs, const Point3D& middle)
{
    const Mesh<3>& mesh = *outputs.mesh3D;
    std::vector<Facet3D> facets = gatherInterface3D(outputs);
    std::erase_if(facets, std::mem_fn(&Facet3D::isSpeck));
    // Only the root rank has facets.
    std::vector<double> curvature;
    if (const std::optional<Dome> dome = domeThrough(facets, mesh.grid(), middle))
        curvature.push_back(2 * dome->curvature / mesh.finest().spacing);
    mesh.ranks().gather(curvature);
    return curvature.empty() ? std::nullopt : std::optional(curvature[0]);
}

} // namespace meniscus
