#pragma once

#include <meniscus/core/Log.hpp>
#include <meniscus/geometry/shapes/Shape.hpp>

namespace meniscus
{

/// What a shape from a file has to tell the user. Such a shape derives from this too.
struct ShapeNotes
{
    /// Empty for a shape that has none. It may be a Shape or a Shape3D.
    template <class AnyShape>
    static ShapeNotes of(const AnyShape& shape)
    {
        const auto* notes = dynamic_cast<const ShapeNotes*>(&shape);
        return notes != nullptr ? *notes : ShapeNotes{};
    }

    void tell(const Log& log) const
    {
        for (const std::string& fact : facts)
            log.note(fact);
        for (const std::string& warning : warnings)
            log.warn(where, warning);
    }

    Location where{};
    bool isPicture = false;
    std::vector<std::string> facts{};
    std::vector<std::string> warnings{};
};

} // namespace meniscus
