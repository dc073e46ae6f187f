#include <meniscus/flow/implicit/Unknowns.hpp>

#include <numeric>

namespace meniscus
{

Unknowns::Unknowns(const Domain& domain)
    : mesh_(domain.mesh()),
      cells_(mesh_.newArray()), lowerFaces_{mesh_.newArray(), mesh_.newArray()},
      upperFaces_{mesh_.newArray(), mesh_.newArray()}
{
    markSides();
    findFloatingRegions(domain);
    std::vector<double*> numbers;
    const auto add = [&](Index index, int d, double& number)
    {
        places_.push_back({index, d});
        numbers.push_back(&number);
    };
    mesh_.forEachCell(
        [&](Index cell)
        {
            for (const int d : {0, 1})
                if (const auto side = sideAt(d, cell);
                    mesh_.open(d)[cell] > 0 && (!side || domain.side(*side).pressure))
                    add(cell, d, lowerFaces_[d][cell]);
            for (const int d : {0, 1})
                if (const Index face = cell + mesh_.stride(d);
                    mesh_.open(d)[face] > 0 && sideAt(d, face) &&
                    domain.side(sideOf(d, true)).pressure)
                    add(face, d, upperFaces_[d][cell]);
            const int region = mesh_.regions().ofSpan[mesh_.spanOf(cell)];
            if (!isFloating_[region] || cell != mesh_.regions().representatives[region])
                add(cell, -1, cells_[cell]);
        });

    std::vector<long> counts{count()};
    mesh_.ranks().gather(counts);
    first_ = std::accumulate(counts.begin(), counts.begin() + mesh_.ranks().rank(), 0L);
    total_ = std::accumulate(counts.begin(), counts.end(), 0L);
    for (long k = 0; k < count(); ++k)
        *numbers[k] = double(first_ + k + 1);
    for (Array<double>* array :
         {&cells_, lowerFaces_.data(), &lowerFaces_[1], upperFaces_.data(), &upperFaces_[1]})
        mesh_.layout().fillMirrored(array->data(), 2);
}

void Unknowns::findFloatingRegions(const Domain& domain)
{
    std::vector<double> openings(mesh_.regions().count);
    for (int side = 0; side < Cube<2>::sides; ++side)
        if (domain.side(side).pressure)
            for (const auto& at : mesh_.boundaryFaces(side))
                openings[mesh_.regions().ofSpan[mesh_.spanOf(at.cell)]] = 1;
    mesh_.ranks().maxEach(openings);
    for (const double isOpen : openings)
        isFloating_.push_back(isOpen == 0);
}

void Unknowns::markSides()
{
    for (const int d : {0, 1})
    {
        sides_[d].resize(mesh_.layout().storageSize());
        if (!mesh_.grid().periodic[d])
            mesh_.layout().forEachWithHalo(
                [&](Index face)
                {
                    const int at = mesh_.layout().coordinates(face)[d];
                    if (at <= 0 || at >= mesh_.grid().cells[d])
                        sides_[d][face] = std::uint8_t(sideOf(d, at > 0) + 1);
                });
    }
}

} // namespace meniscus
