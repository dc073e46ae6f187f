#pragma once

#include <meniscus/flow/IncompressibleFlow.hpp>
#include <meniscus/flow/Mixture.hpp>

namespace meniscus
{

/// Takes the steps of a slow flow with implicit surface tension: reads `schemes.tension`.
class ImplicitTension final : public Part
{
public:
    ImplicitTension(Simulation& run, TwoPhases& phases, Mixture& mixture, IncompressibleFlow& flow);
    ~ImplicitTension() override;

    /// Steps the flow and moves the phases, over the open step or a shorter one in its place. The
    /// mixture is then yours to update. False if the step is explicit, and still yours to take.
    bool step();

    void describe(const Log& log) const override;
    void lengthenStep(StepLimit& limit) const override;
    void keep(Archive& archive) override;

private:
    struct Parts;

    double travelRate(const FaceField<2>& flux, double courantRate, double moveRate) const;

    Simulation& run_;
    TwoPhases& phases_;
    Mixture& mixture_;
    IncompressibleFlow& flow_;
    std::string description_;
    /// Null if all steps are explicit.
    std::unique_ptr<Parts> parts_;
};

/// Reads `schemes.tension` for a 3-D case, whose steps are all explicit. Throws InputError.
void refuseImplicitTension(const Dictionary& caseDictionary);

} // namespace meniscus
