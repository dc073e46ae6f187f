// A plane in a box has a volume that is a cubic in its offset, piece by piece (Scardovelli and
// Zaleski, 2000). By symmetry, only the half nearer to the lowest corner is needed.

#include <meniscus/geometry/space/CubeCuts.hpp>

#include <algorithm>

namespace meniscus
{
namespace
{

/// How far the level rises along each edge from the lowest corner: a <= b <= c.
struct Rises
{
    explicit Rises(const Vector<3>& along)
        : a(std::abs(along[0])), b(std::abs(along[1])), c(std::abs(along[2]))
    {
        if (a > b)
            std::swap(a, b);
        if (b > c)
            std::swap(b, c);
        if (a > b)
            std::swap(a, b);
    }

    double middle() const { return (a + b + c) / 2; }

    /// The share below a level, up to the middle one, and its derivative. No term divides by a
    /// small rise what is not smaller still.
    std::pair<double, double> shareBelow(double level) const
    {
        if (level >= a + b)
            return {(level - (a + b) / 2) / c, 1 / c};
        if (level < a)
            return {level * level * level / (6 * a * b * c), level * level / (2 * a * b * c)};
        double share = level * (level - a) / 2 + a * a / 6;
        double slope = level - a / 2;
        for (const double beyond : {level - b, level - c})
            if (beyond > 0)
            {
                share -= beyond * beyond * beyond / (6 * a);
                slope -= beyond * beyond / (2 * a);
            }
        return {share / (b * c), slope / (b * c)};
    }

    double levelHolding(double share) const
    {
        if (2 * share * c >= a + b)
            return share * c + (a + b) / 2;
        if (6 * share * b * c < a * a)
            return std::cbrt(6 * a * b * c * share);
        double level = a / 2 + std::sqrt(std::max(0.0, 2 * share * b * c - a * a / 12));
        // Beyond the second corner that is a close guess, and Newton's steps need no guard.
        constexpr double lastStep = 1e-8;
        for (double step = 1; level > b && std::abs(step) > lastStep * c;)
        {
            const auto [held, slope] = shareBelow(level);
            step = (share - held) / slope;
            level += step;
        }
        return level;
    }

    double a;
    double b;
    double c;
};

} // namespace

double boxShareInside(const Flat<3>& flat, const Vector<3>& size)
{
    const Rises rises(
        {flat.normal[0] * size[0], flat.normal[1] * size[1], flat.normal[2] * size[2]});
    const double level = rises.middle() - std::abs(flat.offset);
    const double lesser = level > 0 ? rises.shareBelow(level).first : 0;
    return flat.offset > 0 ? 1 - lesser : lesser;
}

Flat<3> cubeFlatHolding(double share, const Vector<3>& normal)
{
    const Rises rises(normal);
    const double depth =
        rises.middle() - rises.levelHolding(std::clamp(std::min(share, 1 - share), 0.0, 0.5));
    return {normal, share > 0.5 ? depth : -depth};
}

} // namespace meniscus
