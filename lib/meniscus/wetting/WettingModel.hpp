#pragma once

#include <meniscus/core/Dictionary.hpp>
#include <meniscus/wetting/ContactLine.hpp>

namespace meniscus
{

/// The surroundings of a contact line, for the rank that owns its cell. Cells up to
/// Heights::reach away may be read.
struct ContactSite
{
    const VolumeFraction& alpha;
    const Heights& heights;
    /// The wall's segment in the contact line's cell.
    const WallSegment& segment;
    /// The same contact line one step before, if it existed.
    const ContactLine* previous;

    /// Beside a sharp corner, `segment` is a plane that stands in for the wall, and has fluid
    /// behind it too.
    struct Beside
    {
        CornerSplit split;
        /// About where the contact line is.
        Point start;
    };
    std::optional<Beside> corner{};
    /// For each side and solid, its angle, or a typical one; not set for a side that is no wall.
    std::span<const std::optional<double>> wallAngles{};
    /// In cells: how far behind `previous` the next line on its wall was, as seen from its wedge.
    double gapBehind = std::numeric_limits<double>::infinity();

    Index cell() const { return segment.cell; }
    const Mesh<2>& mesh() const { return alpha.mesh(); }

    Index cellAt(const Point& centre) const
    {
        return cell() + std::lround(centre[0]) + std::lround(centre[1]) * mesh().stride(1);
    }
};

/// The walls that share one model, and the contact lines on them.
struct WettedWalls
{
    /// The angle of each side and solid, in radians, or a typical one where it varies; not set for
    /// those of other models.
    std::vector<std::optional<double>> angles;
    std::vector<ContactLine> lines;
    bool anglesVary = false;
    /// Whether this is the case's own model, and not one that a wall asks for.
    bool isCaseWide = false;

    /// The angle in force at a segment: where it varies, that of the wall's nearest line.
    std::optional<double> angleAt(const Mesh<2>& mesh, const WallSegment& segment) const
    {
        std::optional<double> angle = angles[segment.wall];
        const Coordinates<2> here = mesh.layout().wrapped(mesh.layout().coordinates(segment.cell));
        double least = std::numeric_limits<double>::infinity();
        for (const ContactLine& line : std::span(lines).first(anglesVary ? lines.size() : 0))
            if (const double distance = std::hypot(line.cell[0] - here[0], line.cell[1] - here[1]);
                line.wall == segment.wall && distance < least)
                std::tie(least, angle) = std::pair(distance, line.angle);
        return angle;
    }
};

/// Imposes a contact angle. A model says where a contact line is, what the interface is there,
/// and what its curvature is. Nothing else knows which model is in use.
class WettingModel
{
public:
    static constexpr std::string_view family = "wetting";

    struct Factory
    {
        /// The dictionary is `schemes`.
        std::unique_ptr<WettingModel> (*make)(const Mesh<2>&, const Dictionary&);
        bool worksOnSides = true;
        bool worksOnSolids = true;
        bool needsSharpInterface = true;
        /// The flux that the model was published with, which becomes the default.
        std::string_view cutCellFlux = "corrected";
        /// The default of `schemes.interface`.
        std::string_view interfaceScheme = "plic";
        /// Whether its curvatures follow the volumes smoothly enough for implicit surface tension.
        bool allowsImplicitTension = false;
    };

    virtual ~WettingModel() = default;

    /// Whether a column of heights may end on the wall.
    virtual bool closesColumns(double angle) const = 0;

    /// A contact line is found from the last wall cell that holds any of one phase: by default the
    /// phase of the thin wedge, whose tip the line is.
    virtual bool tracksFirstPhase(double angle) const { return angle <= 90 * degree; }

    /// Whether `fit` heeds ContactSite::corner. Lines then pin at sharp corners.
    virtual bool knowsCorners() const { return false; }

    /// Whether films thinner than a cell break and gather on its walls. Lines are then found where
    /// the phase that touches the wall changes, and traces make none.
    virtual bool breaksFilms() const { return false; }

    /// Sets the line's point, and the normals and curvatures of the cells that it governs. It
    /// arrives with the point of a straight segment at the angle in its own cell.
    virtual void fit(const ContactSite& site, ContactLine& line) const = 0;

    /// For models that work on a whole neighbourhood: called after the governed cells have got
    /// their normals, and their curvatures. Collective.
    virtual void orient(const WettedWalls& /*walls*/, const VolumeFraction& /*alpha*/,
                        Band& /*band*/)
    {
    }
    virtual void curve(const WettedWalls& /*walls*/, const VolumeFraction& /*alpha*/,
                       Band& /*band*/)
    {
    }
};

/// The factory function of a model that is built from the mesh, from `schemes`, or from nothing.
template <class Model>
std::unique_ptr<WettingModel> makeModel([[maybe_unused]] const Mesh<2>& mesh,
                                        [[maybe_unused]] const Dictionary& schemes)
{
    if constexpr (std::is_constructible_v<Model, const Mesh<2>&>)
        return std::make_unique<Model>(mesh);
    else if constexpr (std::is_constructible_v<Model, const Dictionary&>)
        return std::make_unique<Model>(schemes);
    else
        return std::make_unique<Model>();
}

} // namespace meniscus
