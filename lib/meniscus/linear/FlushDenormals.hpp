#pragma once

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace meniscus
{

/// Corrections that decay away from their source reach denormal numbers, which are slow.
class FlushDenormals
{
#if defined(__x86_64__)
public:
    FlushDenormals()
    {
        _mm_setcsr(saved_ | _MM_FLUSH_ZERO_ON);
    }
    ~FlushDenormals()
    {
        _mm_setcsr(saved_);
    }
    FlushDenormals(const FlushDenormals&) = delete;
    FlushDenormals& operator=(const FlushDenormals&) = delete;

private:
    unsigned saved_ = _mm_getcsr();
#endif
};

} // namespace meniscus
