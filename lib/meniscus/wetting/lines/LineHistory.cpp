#include <meniscus/wetting/lines/LineHistory.hpp>

namespace meniscus
{
namespace
{

/// What the next step reads of a line, in the order of the file's format.
template <class Visit>
void forEachNumber(ContactLine& line, const Visit& visit)
{
    visit(line.wall);
    visit(line.cell[0]);
    visit(line.cell[1]);
    for (Point* x : {&line.point, &line.wallNormal, &line.dryward, &line.toAnchor})
    {
        visit((*x)[0]);
        visit((*x)[1]);
    }
    visit(line.angle);
    visit(line.meanSpeed);
    visit(line.isAtCorner);
    visit(line.columnAxis);
}

/// Whether they have their wet sides the same way round.
bool runAlike(const ContactLine& a, const ContactLine& b)
{
    return cross(a.wallNormal, a.dryward) * cross(b.wallNormal, b.dryward) > 0;
}

} // namespace

Point displacement(const Grid<2>& grid, const ContactLine& from, const ContactLine& to)
{
    Point apart = to.point - from.point;
    for (const int d : {0, 1})
    {
        apart[d] += to.cell[d] - from.cell[d];
        if (grid.periodic[d])
            apart[d] = std::remainder(apart[d], grid.cells[d]);
    }
    return apart;
}

const ContactLine* LineHistory::predecessorOf(const ContactLine& line, double reach) const
{
    const ContactLine* nearest = nullptr;
    double least = reach;
    for (const ContactLine& old : previous_)
        if (const double distance = norm(displacement(grid_, old, line));
            distance < least && runAlike(old, line))
        {
            least = distance;
            nearest = &old;
        }
    return nearest;
}

double LineHistory::gapBehind(const ContactLine& line) const
{
    // The cosine between two walls' normals. It admits the other face of a corner, but not the far
    // side of a plate or a throat.
    constexpr double sameWall = -0.7;
    double gap = std::numeric_limits<double>::infinity();
    for (const ContactLine& other : previous_)
        if (!runAlike(other, line) && dot(other.wallNormal, line.wallNormal) > sameWall &&
            dot(other.departure(), line.departure()) < 0)
        {
            // Two lines may have passed each other by a little.
            const Point apart = displacement(grid_, line, other);
            const double ahead = dot(apart, line.departure() - other.departure());
            if (ahead < 0 || norm(apart) < 1)
                gap = std::min(gap, ahead < 0 ? norm(apart) : 0);
        }
    return gap;
}

void LineHistory::keep(Archive& archive)
{
    const std::string name = "contactLines";
    std::vector<double> numbers;
    for (ContactLine& line : previous_)
        forEachNumber(line, [&](auto number) { numbers.push_back(number); });
    archive.keep(name, numbers);
    std::vector<double> curvatures;
    for (const ContactLine& line : previous_)
        curvatures.push_back(line.curvature);
    if (!archive.isLoading() || archive.has(name + ".curvatures"))
        archive.keep(name + ".curvatures", curvatures);
    if (!archive.isLoading())
        return;
    previous_.clear();
    for (auto next = numbers.begin(); next != numbers.end();)
        forEachNumber(previous_.emplace_back(),
                      [&]<class Number>(Number& number)
                      {
                          if (next == numbers.end())
                              archive.refuse(name);
                          number = archive.converted<Number>(*next++, name);
                      });
    for (std::size_t k = 0; k < std::min(curvatures.size(), previous_.size()); ++k)
        previous_[k].curvature = std::abs(curvatures[k]) <= sharpestBend ? curvatures[k] : 0;
}

} // namespace meniscus
