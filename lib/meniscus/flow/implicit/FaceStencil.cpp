#include <meniscus/flow/implicit/FaceStencil.hpp>

namespace meniscus
{
namespace
{

/// In cells. Keeps a sliver's friction finite.
constexpr double leastHeight = 1e-6;
/// A face that no wall touches may get a little negative friction, to make up for its neighbours'.
/// More could make the matrix indefinite.
constexpr double leastFriction = -0.2;

class Builder
{
public:
    Builder(const Domain& domain, const Unknowns& unknowns, Index face, int d, FaceStencil& stencil)
        : domain_(domain), mesh_(domain.mesh()), unknowns_(unknowns), face_(face), d_(d),
          along_(mesh_.stride(d)), across_(mesh_.stride(1 - d)), stencil_(stencil)
    {
    }

    void build()
    {
        const std::optional<int> side = unknowns_.sideAt(d_, face_);
        for (const int way : {-1, 1})
            if (side == sideOf(d_, way > 0))
                reach_ += way * mesh_.areaShare(d_)[face_] * Point::axis(d_);
            else
                linkThrough(way > 0 ? face_ : face_ - along_, way);
        const double share = double(stencil_.cells.size()) / 2;
        stencil_.volume = share * mesh_.areaShare(d_)[face_];
        for (const int way : {-1, 1})
            linkSideways(way);
        if (mesh_.isAxisymmetric())
        {
            const double open = share * mesh_.open(d_)[face_];
            reach_[0] -= 2 * open;
            stencil_.drag = d_ == 0 ? 4 * open / mesh_.weight(face_, {-0.5, 0}) : 0;
        }
        if (mesh_.hasSolids())
            addSolids();
    }

private:
    /// From the centre of the cell above a face to the middle of its open part.
    Point placeOf(Index face) const
    {
        Point place = -0.5 * Point::axis(d_);
        if (const WallCell* above = mesh_.walls().at(face))
            place[1 - d_] = above->openCentres[sideOf(d_, false)];
        else if (const WallCell* below = mesh_.walls().at(face - along_))
            place[1 - d_] = below->openCentres[sideOf(d_, true)];
        return place;
    }

    bool reachesVertex(Index face, int way) const
    {
        constexpr double rounding = 1e-9;
        const double open = mesh_.open(d_)[face];
        return open > 0 && way * placeOf(face)[1 - d_] + open / 2 > 0.5 - rounding;
    }

    void link(FaceStencil::Links& links, Index other, const Point& step, double weight,
              Index between)
    {
        links.push_back({other - face_, weight, between - face_});
        reach_ += weight * (step + placeOf(other) - placeOf(face_));
    }

    void linkThrough(Index cell, int way)
    {
        stencil_.cells.push_back(cell - face_);
        if (const Index other = face_ + way * along_; mesh_.open(d_)[other] > 0)
            link(stencil_.lengthwise, other, way * Point::axis(d_), mesh_.volumeShare()[cell],
                 cell);
        for (const int turn : {-1, 1})
        {
            const Index step = turn > 0 ? across_ : 0;
            const double open = mesh_.open(d_)[face_] * mesh_.open(1 - d_)[cell + step];
            if (open > 0)
                stencil_.crossings.push_back(
                    {{cell + step - face_,
                      -way * turn * open * mesh_.weight(face_ + step, {-0.5, -0.5}), cell - face_},
                     step});
        }
    }

    void linkSideways(int way)
    {
        if (!reachesVertex(face_, way))
            return;
        const Index step = way > 0 ? across_ : 0;
        const Index vertex = face_ + step;
        double width = 0;
        for (const Index offset : stencil_.cells)
            width += mesh_.areaShare(1 - d_)[vertex + offset] / 2;
        const double open = mesh_.open(d_)[face_];
        const Index other = face_ + way * across_;
        if (const std::optional<int> side = unknowns_.sideAt(1 - d_, vertex))
        {
            const double slip =
                domain_.side(*side).velocity[d_].slipLength / mesh_.finest().spacing;
            if (slip != freeSlip)
                stencil_.sides.push_back({*side, width / (open / 2 + slip), step});
            reach_ += way * width * Point::axis(1 - d_);
        }
        else if (reachesVertex(other, -way))
            link(stencil_.sideways, other, way * Point::axis(1 - d_),
                 2 * width / (open + mesh_.open(d_)[other]), vertex);
    }

    /// Calls `visit(segment, the face's place as its cell sees it)` for the solids' segments in
    /// the face's cells, moved `shift` cells sideways.
    template <class Visit>
    void forEachSegment(int shift, const Visit& visit) const
    {
        for (const Index offset : stencil_.cells)
            if (const WallCell* cut = mesh_.walls().at(face_ + offset + shift * across_))
                for (const WallSegment& segment : mesh_.walls().segmentsOf(*cut))
                    if (segment.wall >= firstSolidWall && segment.length() > 0)
                        visit(segment, placeOf(face_) + (offset == 0 ? 0 : 1) * Point::axis(d_) -
                                           shift * Point::axis(1 - d_));
    }

    double slipOn(const WallSegment& segment) const
    {
        return domain_.velocityConditions().solids[segment.wall - firstSolidWall].slipLength /
               mesh_.finest().spacing;
    }

    /// Each segment rubs on the faces of its cell. The nearest one also makes up for what the links
    /// miss of a linear field.
    void addSolids()
    {
        double nearest = std::numeric_limits<double>::infinity();
        for (const int shift : {0, -1, 1})
            forEachSegment(shift,
                           [&](const WallSegment& segment, const Point& place)
                           {
                               if (segment.distanceTo(place) < nearest)
                                   std::tie(nearest, stencil_.wall) =
                                       std::pair(segment.distanceTo(place), &segment);
                           });
        if (stencil_.wall == nullptr)
            return;

        const auto heightAbove = [&](const WallSegment& segment, const Point& place) {
            return std::max({dot(segment.normal, place - segment.from), nearest, leastHeight});
        };
        Point missed = reach_;
        forEachSegment(0,
                       [&](const WallSegment& segment, const Point& place)
                       {
                           const Index opposite =
                               face_ + (segment.cell == face_ ? along_ : -along_);
                           const double area = (mesh_.open(d_)[opposite] > 0 ? 0.5 : 1) *
                                               segment.length() *
                                               mesh_.weight(segment.cell, segment.middle());
                           const double height = heightAbove(segment, place);
                           const double friction = area / (height + slipOn(segment));
                           stencil_.friction += friction;
                           stencil_.drag += segment.curvature * (area - height * friction);
                           missed += -area * segment.normal;
                       });
        stencil_.friction += dot(missed, stencil_.wall->normal) /
                             (std::max(nearest, leastHeight) + slipOn(*stencil_.wall));
        stencil_.friction = std::max(stencil_.friction, leastFriction * stencil_.volume);
    }

    const Domain& domain_;
    const Mesh<2>& mesh_;
    const Unknowns& unknowns_;
    Index face_;
    int d_;
    Index along_;
    Index across_;
    FaceStencil& stencil_;
    /// What the links bring in of a field with unit gradient along each axis.
    Point reach_;
};

} // namespace

FaceStencil::FaceStencil(const Domain& domain, const Unknowns& unknowns, Index face, int d)
{
    Builder(domain, unknowns, face, d, *this).build();
}

} // namespace meniscus
