#include <meniscus/field/Archive.hpp>
#include <meniscus/interface/space/Roughness.hpp>
#include <meniscus/interface/space/Surfaces.hpp>

#include <cassert>

namespace meniscus
{
namespace
{

/// In the order of the checkpoint's format.
template <class Visit>
void forEachNumber(Surface& surface, const Visit& visit)
{
    Quadric& quadric = surface.quadric;
    for (Point3D* x : {&quadric.point, &quadric.normal, &quadric.bend.diagonal, &quadric.bend.off,
                       &surface.fitted, &surface.forcePosition})
        for (double& component : x->components)
            visit(component);
    for (double* number :
         {&surface.offset, &surface.sag, &surface.area, &surface.weight, &surface.support,
          &surface.curvature, &surface.forceCurvature, &surface.travel})
        visit(*number);
    for (WallMemory& memory : surface.walls)
    {
        visit(memory.wall);
        for (double* number : {&memory.angle, &memory.meanSpeed, &memory.weight, &memory.speed})
            visit(*number);
    }
}

/// An array of the checkpoint, with the same count of numbers for each cell.
struct Table
{
    std::string name;
    std::vector<double> numbers{};
    std::size_t next = 0;

    template <class Number>
    void read(Archive& archive, Number& number)
    {
        if (next == numbers.size() || !std::isfinite(numbers[next]))
            archive.refuse(name);
        number = archive.converted<Number>(numbers[next++], name);
    }
};

} // namespace

Surfaces::Surfaces(const BasicVolumeFraction<3>& alpha, const BasicBand<3>& band,
                   const Cube<3>::PerSide<bool>& isWall)
    : MeshFollower(alpha.mesh()), alpha_(alpha), band_(band), isWall_(isWall)
{
    Surfaces::followMesh();
}

void Surfaces::followMesh()
{
    const Layout<3>& layout = alpha_.mesh().layout();
    entries_.clear();
    places_ = Array<int>(layout.storageSize());
    for (std::size_t k = 0; k < shifts_.size(); ++k)
        shifts_[k] = layout.shift(Cube<3>::block[k]);
}

std::uint32_t Surfaces::beyond(unsigned sides)
{
    std::uint32_t cells = 0;
    for (; sides != 0; sides &= sides - 1)
    {
        const int side = std::countr_zero(sides);
        for (std::size_t k = 0; k < Cube<3>::block.size(); ++k)
            cells |= Cube<3>::block[k][directionOf(side)] == outwardSign(side) ? 1U << k : 0;
    }
    return cells;
}

/// By open faces, and never turning back.
std::uint32_t Surfaces::reachedFrom(Index cell) const
{
    const Mesh<3>& mesh = alpha_.mesh();
    if (!mesh.isNearSolid(cell))
        return (1U << shifts_.size()) - 1;
    std::uint32_t reached = 1U << middle;
    for (int round = 0; round < 3; ++round)
        for (int k = 0; k < int(shifts_.size()); ++k)
            for (int d = 0, apart = 1; d < 3 && (reached >> k & 1) == 0; ++d, apart *= 3)
                if (const int before = k - Cube<3>::block[k][d] * apart;
                    (reached >> before & 1) != 0 &&
                    mesh.open(d)[cell + std::max(shifts_[k], shifts_[before])] > 0)
                    reached |= 1U << k;
    return reached;
}

Site3D Surfaces::siteOf(Index cell) const
{
    assert(band_.isOwn(cell));
    const Mesh<3>& mesh = alpha_.mesh();
    const Coordinates<3> at = mesh.layout().coordinates(cell);
    Site3D site{cell, reachedFrom(cell)};
    unsigned walls = 0;
    for (int side = 0; side < Cube<3>::sides; ++side)
        if (const int d = directionOf(side);
            !mesh.grid().periodic[d] &&
            at[d] == (outwardSign(side) > 0 ? mesh.grid().cells[d] - 1 : 0))
        {
            walls |= isWall_[side] ? 1U << side : 0;
            site.mirrors |= isWall_[side] ? 0 : 1U << side;
        }
    site.reached &= ~beyond(walls);
    site.isNearWall = mesh.isNearSolid(cell);
    for (int side = 0; side < Cube<3>::sides; ++side)
        if (const int d = directionOf(side); isWall_[side])
            site.isNearWall =
                site.isNearWall ||
                (outwardSign(side) > 0 ? mesh.grid().cells[d] - 1 - at[d] : at[d]) < 2;
    double largest = 0;
    forEachCellAround(site,
                      [&](Index other, const Coordinates<3>&)
                      {
                          largest = std::max(largest, alpha_.capacity(other));
                          site.isAtSeam = site.isAtSeam || !band_.isOwn(other);
                      });

    site.isSmall = alpha_.capacity(cell) < smallCell && largest >= largeCell;
    return site;
}

double Surfaces::firstShareAround(const Site3D& site) const
{
    const auto share = alpha_.mesh().fraction();
    double first = 0;
    double fluid = 0;
    for (std::uint32_t left = site.reached; left != 0; left &= left - 1)
    {
        const Index cell = site.cell + shifts_[std::countr_zero(left)];
        first += alpha_[cell] * share[cell];
        fluid += share[cell];
    }
    return first / fluid;
}

void Surfaces::followBand(const std::function<Surface(const Site3D&)>& first)
{
    spare_.clear();
    for (const BasicInterfaceCell<3>& item : band_)
        if (const Entry* known = at(item.cell))
            spare_.push_back(*known);
        else if (item.isOwn)
        {
            const Site3D site = siteOf(item.cell);
            spare_.push_back({site, true, first(site)});
            if (Surface& surface = spare_.back().surface; site.isNearWall)
                surface.roughness = surface.wallRoughness =
                    roughnessAround(alpha_.mesh(), *this, site);
        }
        else
            spare_.push_back({{item.cell}, false, {}});
    for (const Entry& entry : entries_)
        places_[entry.site.cell] = 0;
    entries_.swap(spare_);
    for (int place = 0; const Entry& entry : entries_)
        places_[entry.site.cell] = ++place;
}

void Surfaces::share()
{
    struct Sent
    {
        Coordinates<3> cell;
        Surface surface;
    };
    const Layout<3>& layout = alpha_.mesh().layout();
    std::vector<Sent> sent;
    for (const Entry& entry : entries_)
        if (entry.site.isAtSeam)
            sent.push_back({layout.coordinates(entry.site.cell), entry.surface});
    layout.ranks().gather(sent);
    std::vector<const Sent*> sorted;
    sorted.reserve(sent.size());
    for (const Sent& one : sent)
        sorted.push_back(&one);
    std::ranges::sort(sorted, {}, &Sent::cell);
    // One that is not sent is one that no own cell reaches.
    for (Entry& entry : entries_)
        if (!entry.isOwn)
        {
            const Coordinates<3> home = layout.wrapped(layout.coordinates(entry.site.cell));
            const auto found = std::ranges::lower_bound(sorted, home, {}, &Sent::cell);
            if (found != sorted.end() && (*found)->cell == home)
                entry.surface = (*found)->surface;
        }
}

void Surfaces::keep(Archive& archive)
{
    const Layout<3>& layout = alpha_.mesh().layout();
    Table fits{"alpha.surfaces"};
    Table rocking{"alpha.rocking"};
    Table turns{"alpha.idleTurns"};
    const auto forEachOptional = [&](Surface& surface, const auto& visit)
    {
        Rocking& its = surface.rocking;
        for (double* number : {&its.departure, &its.swings, &its.least, &its.most})
            visit(rocking, *number);
        visit(turns, surface.idleTurns);
    };
    for (Entry& entry : entries_)
        if (entry.isOwn)
        {
            for (const int along : layout.coordinates(entry.site.cell))
                fits.numbers.push_back(along);
            forEachNumber(entry.surface, [&](auto number) { fits.numbers.push_back(number); });
            forEachOptional(entry.surface,
                            [](Table& table, double number) { table.numbers.push_back(number); });
        }
    for (Table* table : {&fits, &rocking, &turns})
    {
        layout.ranks().gather(table->numbers, !archive.holdsFields());
        if (table == &fits || !archive.isLoading() || archive.has(table->name))
            archive.keep(table->name, table->numbers);
    }
    if (!archive.isLoading())
        return;

    std::map<Index, Surface> loaded;
    while (fits.next < fits.numbers.size())
    {
        const auto read = [&](auto& number) { fits.read(archive, number); };
        Coordinates<3> at{};
        Surface surface;
        std::ranges::for_each(at, read);
        forEachNumber(surface, read);
        if (!(std::abs(norm(surface.quadric.normal) - 1) < 0.5))
            archive.refuse(fits.name);
        forEachOptional(surface,
                        [&](Table& table, double& number)
                        {
                            if (archive.has(table.name))
                                table.read(archive, number);
                        });
        if (const std::optional<Index> cell = layout.ownIndex(at))
        {
            surface.rocking.last = alpha_[*cell];
            loaded[*cell] = surface;
        }
    }
    followMesh();
    followBand([&](const Site3D& site) { return loaded[site.cell]; });
    share();
}

} // namespace meniscus
