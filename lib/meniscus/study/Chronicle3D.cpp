#include <meniscus/flow/Domain.hpp>
#include <meniscus/geometry/space/Polyhedron.hpp>
#include <meniscus/study/Chronicle3D.hpp>
#include <meniscus/study/Golomb.hpp>
#include <meniscus/study/Packer.hpp>
#include <meniscus/study/Report.hpp>
#include <meniscus/wetting/space/Wetting3D.hpp>

#include <nlohmann/json.hpp>

namespace meniscus
{

namespace
{

/// A polygon takes about 15 bytes. So a page has room for ten frames at the limit, and the walls.
constexpr std::size_t mostInterfacePolygons = 16'000;
constexpr std::size_t mostWallPolygons = 50'000;
/// Three outlines of this many take a quarter of what the surface may.
constexpr std::size_t mostOutlineSegments = 800;
/// Each has three curves in a plot, and more cannot be told apart.
constexpr std::size_t mostWallsWithLines = 8;

/// Where one side is a mirror, that is the middle of the whole that the case stands for.
Slice middleSlice(const Simulation& run, int normal)
{
    const int cells = run.outputs().mesh3D->grid().cells[normal];
    const auto* domain = run.find<Domain3D>();
    const auto isMirror = [&](int side)
    { return domain != nullptr && domain->side(side).isMirror; };
    const bool isLow = isMirror(2 * normal);
    return {normal, isLow == isMirror(2 * normal + 1) ? cells / 2 : isLow ? 0 : cells - 1};
}

/// The whole circle in which a sphere meets a slice, if it does.
Drawing sectionOf(const Ball& ball, const Slice& slice, const Grid<3>& grid)
{
    const double offset = (grid.centre(slice.cellAt(0, 0)) - ball.centre)[slice.normal];
    if (std::abs(offset) >= ball.radius)
        return {};
    const double radius = std::sqrt(square(ball.radius) - square(offset));
    return Drawing::of(slice.gridIn(grid), arcFrom(slice.flattened(ball.centre) + Point{radius, 0},
                                                   {0, 1}, 1 / radius, 360 * degree * radius));
}

/// Where the facets cross the plane through the middle of a slice.
Drawing sectionOf(const std::vector<Facet3D>& facets, const Slice& slice, const Grid<3>& grid)
{
    // In cells: well above rounding, and well below what a Drawing shows.
    constexpr double onPlane = 1e-4;
    const Flat<3> plane{Point3D::axis(slice.normal), grid.centre(slice.cellAt(0, 0))[slice.normal]};
    std::vector<Segment> segments;
    for (const Facet3D& facet : facets)
    {
        if (facet.cell[slice.normal] != slice.layer)
            continue;
        std::vector<Point> ends;
        for (const Point3D& corner : clipped(facet.polygon(), plane))
            if (plane.level(corner) > -onPlane * grid.spacing)
                ends.push_back(slice.flattened(corner));
        if (ends.size() >= 2)
            segments.push_back({ends.front(), ends.back()});
    }
    return segments.size() <= mostOutlineSegments ? Drawing::of(slice.gridIn(grid), segments)
                                                  : Drawing{};
}

} // namespace

void Chronicle3D::begin(const Simulation& run)
{
    const Mesh<3>& mesh = *run.outputs().mesh3D;
    for (int d = 0; d < 3; ++d)
    {
        slices_[d] = middleSlice(run, d);
        if (mesh.hasSolids())
            fluidShares_[d] = Heatmap::ofFluid(mesh, slices_[d]);
    }
    walls_ = SurfaceDrawing::of(mesh.grid(), gatherWalls(mesh), mostWallPolygons);
}

Chronicle3D::Frame Chronicle3D::frameOf(const Simulation& run) const
{
    const Outputs& outputs = run.outputs();
    const Grid<3>& grid = outputs.mesh3D->grid();
    const std::vector<Facet3D> facets = gatherInterface3D(outputs);
    Frame frame{run.clock().time, SurfaceDrawing::of(grid, facets, mostInterfacePolygons)};
    for (int d = 0; d < 3; ++d)
        frame.slices[d] = {
            sectionOf(facets, slices_[d], grid), Heatmap::ofFirstPhase(outputs, slices_[d]),
            Heatmap::ofSpeed(outputs, slices_[d]), Heatmap::ofPressure(outputs, slices_[d])};
    return frame;
}

Chronicle3D::Row Chronicle3D::rowOf(const Simulation& run)
{
    const Outputs& outputs = run.outputs();
    std::vector<Wetting3D::Crossing> crossings;
    if (outputs.wetting3D != nullptr)
        crossings = outputs.wetting3D->crossingsOf(*outputs.interface3D);
    run.ranks().gather(crossings, false);
    std::map<int, Lines> byWall;
    for (const Wetting3D::Crossing& crossing : crossings)
    {
        Lines& lines = byWall.try_emplace(crossing.wall, Lines{crossing.wall}).first->second;
        const double length = crossing.length * outputs.mesh3D->finest().spacing;
        const double angle = crossing.angle / degree;
        lines.length += length;
        lines.mean += (angle - lines.mean) * length / lines.length;
        lines.least = std::min(lines.least, angle);
        lines.most = std::max(lines.most, angle);
    }
    Row row{run.clock().time};
    for (const auto& [wall, lines] : byWall)
        if (row.walls.size() < mostWallsWithLines)
            row.walls.push_back(lines);
    return row;
}

void Chronicle3D::record(const Simulation& run)
{
    frames_.offer(run.steps(), [&] { return frameOf(run); });
    rows_.offer(run.steps(), [&] { return rowOf(run); });
}

void Chronicle3D::finish(const Simulation& run)
{
    // By the time and not the step, since a checkpoint may have had no samples.
    if (frames_.samples.empty() || frames_.samples.back().time != run.clock().time)
        frames_.samples.push_back(frameOf(run));
    if (rows_.samples.empty() || rows_.samples.back().time != run.clock().time)
        rows_.samples.push_back(rowOf(run));
}

/// After a checkpoint that has none of this, the film starts there.
void Chronicle3D::keep(const Simulation& run, Archive& archive)
{
    const std::string name = "report.space";
    if (archive.isLoading() && !archive.has(name))
        return;
    Packer packer(archive, name);
    packer.number(frames_.stride);
    packer.number(rows_.stride);
    if (frames_.stride < 1 || rows_.stride < 1)
        archive.refuse(name);
    for (Frame& frame : packer.sized(frames_.samples))
    {
        packer.number(frame.time);
        for (int& word : packer.sized(frame.surface.words))
            packer.number(word);
        for (SliceMaps& maps : frame.slices)
        {
            for (int& number : packer.sized(maps.outline.numbers))
                packer.number(number);
            for (Heatmap* map : {&maps.share, &maps.speed, &maps.pressure})
                map->keep(packer);
        }
    }
    const auto walls = Walls3D::firstSolid + std::ssize(run.outputs().mesh3D->walls().solids);
    for (Row& row : packer.sized(rows_.samples))
    {
        packer.number(row.time);
        for (Lines& lines : packer.sized(row.walls))
        {
            packer.number(lines.wall);
            for (double* value : {&lines.length, &lines.least, &lines.mean, &lines.most})
                packer.number(*value);
            if (lines.wall < 0 || lines.wall >= walls)
                archive.refuse(name);
        }
    }
    packer.finish();
}

void Chronicle3D::addTo(nlohmann::ordered_json& data, const Simulation& run,
                        const Assessment& assessment) const
{
    const Mesh<3>& mesh = *run.outputs().mesh3D;
    const Grid<3>& grid = mesh.grid();
    data["origin"] = grid.origin.components;
    data["corner"] = grid.lowerCorner(grid.cells).components;
    data["unit"] = grid.spacing / Drawing::perCell;
    data["wallSurface"] = lettersOf(walls_.words);
    const auto& verdict = assessment.verdict();
    const std::optional<Ball> ball = verdict ? verdict->exact.ball : std::nullopt;
    for (const Slice& slice : slices_)
        data["slices"].push_back(
            {{"axes", slice.axes()},
             {"position", grid.centre(slice.cellAt(0, 0))[slice.normal]},
             {"fluidShare", fluidShares_[slice.normal].data()},
             {"exact", ball ? sectionOf(*ball, slice, grid).numbers : std::vector<int>{}}});
    for (const Frame& frame : frames_.samples)
    {
        data["frames"].push_back(
            {{"time", frame.time}, {"surface", lettersOf(frame.surface.words)}});
        for (const SliceMaps& maps : frame.slices)
            data["frames"].back()["slices"].push_back({{"interface", maps.outline.numbers},
                                                       {"share", maps.share.data()},
                                                       {"speed", maps.speed.data()},
                                                       {"pressure", maps.pressure.data()}});
    }
    for (const Row& row : rows_.samples)
        for (const Lines& lines : row.walls)
            data["contacts"][mesh.walls().nameOf(lines.wall)].push_back(
                {shortened(row.time), shortened(lines.length), shortened(lines.least),
                 shortened(lines.mean), shortened(lines.most)});
}

} // namespace meniscus
