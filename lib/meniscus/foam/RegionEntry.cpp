#include <meniscus/foam/RegionEntry.hpp>

#include <fmt/core.h>

namespace meniscus::foam
{

RegionEntry::Kind RegionEntry::kindOf(const Value& name)
{
    for (const auto& [names, kind] : {std::pair("boxToCell", Kind::box),
                                      {"sphereToCell", Kind::sphere},
                                      {"cylinderToCell cylinderAnnulusToCell", Kind::cylinder},
                                      {"rotatedBoxToCell", Kind::rotatedBox}})
        if (isAmong(name.text(), names))
            return kind;
    refuse(name.where(), fmt::format("a region of the kind '{}'; only boxes, spheres and cylinders",
                                     name.text()));
}

std::vector<Box> RegionEntry::boxes(Ledger& ledger) const
{
    std::vector<Value> corners;
    if (const std::optional<Value> box = keys.find({"box"}))
        corners = box->items();
    else if (const std::optional<Value> several = keys.find({"boxes"}))
        corners = several->list();
    else
        corners = {keys[{"min"}], keys[{"max"}]};
    if (corners.size() % 2 != 0)
        throw InputError(keys.where(), "a box must be two points");
    std::vector<Box> found;
    for (std::size_t i = 0; i < corners.size(); i += 2)
        found.push_back({corners[i].vector<3>(), corners[i + 1].vector<3>()});
    ledger.ignore(keys.where(), "of box, min and max, what is beyond the mesh or within a cell",
                  "a box is that of the cells whose centres it holds");
    return found;
}

std::pair<Vector<3>, Vector<3>> RegionEntry::ends() const
{
    return {valueOfAny(keys, {"point1", "p1"}).vector<3>(),
            valueOfAny(keys, {"point2", "p2"}).vector<3>()};
}

std::pair<double, double> RegionEntry::radii() const
{
    return {keys.get({"innerRadius"}, "0").nonNegative(),
            valueOfAny(keys, {"radius", "outerRadius"}).positive()};
}

} // namespace meniscus::foam
