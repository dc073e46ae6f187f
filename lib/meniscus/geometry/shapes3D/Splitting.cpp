#include <meniscus/geometry/shapes3D/Splitting.hpp>

#include <span>

namespace meniscus
{

namespace
{

using ConvexPiece = std::vector<Vector<3>>;

struct TrianglePlane
{
    explicit TrianglePlane(const SurfaceTriangle& triangle)
        : point(triangle.corners[0]), normal(normalised(triangle.doubleArea()))
    {
    }

    double height(const Vector<3>& x) const { return dot(x - point, normal); }

    std::pair<double, double> heightRange(std::span<const Vector<3>> points) const
    {
        const auto [low, high] =
            std::ranges::minmax(points, {}, [&](const Vector<3>& x) { return height(x); });
        return {height(low), height(high)};
    }

    /// The parts below and above.
    std::array<ConvexPiece, 2> split(const ConvexPiece& piece) const
    {
        std::array<ConvexPiece, 2> parts;
        for (std::size_t k = 0; k < piece.size(); ++k)
        {
            const Vector<3>& next = piece[(k + 1) % piece.size()];
            const double from = height(piece[k]);
            const double to = height(next);
            parts[from < 0 ? 0 : 1].push_back(piece[k]);
            if ((from < 0) != (to < 0))
                for (ConvexPiece& part : parts)
                    part.push_back(piece[k] + from / (from - to) * (next - piece[k]));
        }
        return parts;
    }

    Vector<3> point;
    Vector<3> normal;
};

Bounds boundsOfPiece(const ConvexPiece& piece)
{
    Bounds box;
    for (const Vector<3>& x : piece)
        box.include(x);
    return box;
}

} // namespace

std::vector<SurfaceTriangle> contactsOf(const SurfaceTriangle& triangle, const TriangleTree& tree,
                                        double tolerance)
{
    std::vector<SurfaceTriangle> contacts;
    const Bounds box = triangle.bounds().widened(tolerance);
    const auto consider = [&](const SurfaceTriangle& other)
    {
        if (other.shell == triangle.shell || !box.meets(other.bounds()) ||
            norm(other.doubleArea()) == 0)
            return;
        const auto [low, high] = TrianglePlane(triangle).heightRange(other.corners);
        if (low <= tolerance && high >= -tolerance)
            contacts.push_back(other);
    };
    tree.forEachNear(box, consider);
    return contacts;
}

std::vector<SurfaceTriangle> splitBy(const SurfaceTriangle& triangle,
                                     const std::vector<SurfaceTriangle>& contacts, double tolerance)
{
    std::vector<ConvexPiece> pieces{{triangle.corners.begin(), triangle.corners.end()}};
    for (const SurfaceTriangle& contact : contacts)
    {
        const TrianglePlane plane(contact);
        const Bounds box = contact.bounds().widened(tolerance);
        for (std::size_t k = pieces.size(); k-- > 0;)
        {
            if (!box.meets(boundsOfPiece(pieces[k])))
                continue;
            if (const auto [low, high] = plane.heightRange(pieces[k]);
                low < -tolerance && high > tolerance)
            {
                auto [below, above] = plane.split(pieces[k]);
                pieces[k] = std::move(below);
                pieces.push_back(std::move(above));
            }
        }
    }
    std::vector<SurfaceTriangle> triangles;
    for (const ConvexPiece& piece : pieces)
        for (std::size_t k = 2; k < piece.size(); ++k)
            triangles.push_back({{piece[0], piece[k - 1], piece[k]}, triangle.shell});
    return triangles;
}

} // namespace meniscus
