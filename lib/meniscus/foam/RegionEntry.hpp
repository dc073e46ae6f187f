#pragma once

#include <meniscus/foam/Box.hpp>
#include <meniscus/foam/Ledger.hpp>

namespace meniscus::foam
{

/// The keys of an item of `regions` in `setFieldsDict`, as they are written.
struct RegionEntry
{
    enum class Kind
    {
        box,
        sphere,
        cylinder,
        rotatedBox
    };

    /// Refuses any other.
    static Kind kindOf(const Value& name);

    std::vector<Box> boxes(Ledger& ledger) const;
    Vector<3> centre() const { return valueOfAny(keys, {"origin", "centre"}).vector<3>(); }
    std::pair<Vector<3>, Vector<3>> ends() const;
    /// The inner and the outer one.
    std::pair<double, double> radii() const;

    /// What a selector of the plane or of space makes of it.
    template <class Selector>
    auto select(Ledger& ledger, const Value& name, const Selector& selector) const
    {
        const Kind kind = kindOf(name);
        auto found = kind == Kind::box          ? selector.boxes()
                     : kind == Kind::sphere     ? selector.sphere()
                     : kind == Kind::rotatedBox ? selector.rotatedBox()
                                                : selector.cylinder();
        ledger.ignoreUnread(keys, "box min max centre origin radius p1 p2",
                            "the region does without it");
        return found;
    }

    const Dictionary& keys;
};

} // namespace meniscus::foam
