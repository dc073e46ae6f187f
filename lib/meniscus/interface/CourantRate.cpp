#include <meniscus/interface/CourantRate.hpp>

namespace meniscus
{

template <int dim>
double courantRate(const FaceField<dim>& phi)
{
    return phi.mesh().ranks().max(largestOver(phi.mesh().cells(), throughput(phi)));
}

template double courantRate(const FaceField<2>&);
template double courantRate(const FaceField<3>&);

} // namespace meniscus
