#include <meniscus/strategy.hpp>

using namespace meniscus;

namespace
{

class Faulty final : public WettingModel
{
public:
    bool closesColumns(double /*angle*/) const override { return true; }
    void fit(const ContactSite& /*site*/, ContactLine& /*line*/) const override {}
};

const Registration<WettingModel> registration{
    "faulty", "Ignores the angle.", {}, {.make = makeModel<Faulty>}};

} // namespace
