#pragma once

#include <meniscus/flow/Domain.hpp>

namespace meniscus
{

/// Where the two phases are: reads `initial`, `schemes` and the walls' contact angles.
class TwoPhases final : public Part
{
public:
    TwoPhases(Simulation& run, const Domain& domain);

    const Domain& domain() const { return domain_; }
    const Interface& interface() const { return *interface_; }
    const Wetting& wetting() const { return wetting_; }
    const ScalarField<2>& alpha() const { return interface_->alpha().field; }
    /// The first phase's volume at the start.
    double initialVolume() const { return initialVolume_; }

    /// Tells the angle laws what turns a speed into a capillary number.
    void setFluids(const std::vector<double>& viscosities, double sigma)
    {
        wetting_.setFluids({viscosities[0], viscosities[1]}, sigma);
    }

    /// Moves the phases over the clock's step.
    void advect(const FaceField<2>& phi);

    void describe(const Log& log) const override;
    void measure(Measures& measures) override;
    void prepareOutput() override;
    std::optional<double> change() const override { return interface_->largestChange(); }

private:
    /// The first phase's volume, and its centroid.
    std::pair<double, Point> weigh() const;

    const Clock& clock_;
    const Domain& domain_;
    Wetting wetting_;
    std::unique_ptr<Interface> interface_;
    std::string description_;
    CellValues<2> curvature_;
    std::vector<Index> curvedCells_;
    /// The centre of the first cell of each span.
    std::vector<Point> spanStarts_;
    double initialVolume_ = 0;
    double largestVolume_ = 0;
};

} // namespace meniscus
