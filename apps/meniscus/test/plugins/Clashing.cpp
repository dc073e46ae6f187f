#include <meniscus/strategy.hpp>

namespace
{

const meniscus::Registration<meniscus::Shape> registration{
    "circle", "A name that is taken.", {}, nullptr};

} // namespace
