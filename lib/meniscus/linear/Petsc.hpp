#pragma once

// For this layer's source files alone: no other header may include it.

#include <meniscus/core/Error.hpp>

#include <fmt/core.h>
#include <petscksp.h>

namespace meniscus
{

inline void check(PetscErrorCode code)
{
    if (code == 0)
        return;
    const char* general = nullptr;
    char* specific = nullptr;
    PetscErrorMessage(code, &general, &specific);
    throw RunError(fmt::format("PETSc: {}", specific != nullptr && *specific != '\0' ? specific
                                            : general != nullptr                     ? general
                                                                                     : "error"));
}

template <class Handle, PetscErrorCode (*destroy)(Handle*)>
struct Owned
{
    Owned() = default;
    Owned(const Owned&) = delete;
    Owned& operator=(const Owned&) = delete;
    ~Owned() { destroy(&handle); }

    Handle handle = nullptr;
};

/// Makes one solver's options current, and has errors returned to us instead of printed.
class PetscScope
{
public:
    explicit PetscScope(PetscOptions options)
    {
        check(PetscOptionsPush(options));
        check(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr));
    }
    ~PetscScope()
    {
        PetscOptionsPop();
        PetscPopErrorHandler();
    }
    PetscScope(const PetscScope&) = delete;
    PetscScope& operator=(const PetscScope&) = delete;
};

} // namespace meniscus
