#pragma once

#include <meniscus/flow/Domain.hpp>

namespace meniscus
{

template <int dim>
class BasicPassenger;

/// Where the two phases are: reads `initial`, `schemes` and the walls' contact angles.
class TwoPhases final : public Part, public MeshFollower
{
public:
    TwoPhases(Simulation& run, const Domain& domain);
    ~TwoPhases() override;

    const Domain& domain() const { return domain_; }
    const Interface& interface() const { return *interface_; }
    const Wetting& wetting() const { return *wetting_; }
    /// The first phase's share of each cell's fluid.
    const ScalarField<2>& alpha() const;
    /// Reads a positive number from each phase's dictionary.
    std::array<double, 2> property(const Key& key) const;
    /// The mean of the phases' values, by volume: an expression that follows the phases as they
    /// move.
    auto mean(const std::array<double, 2>& values) const
    {
        return values[1] + (values[0] - values[1]) * alpha();
    }
    /// The first phase's volume at the start.
    double initialVolume() const { return initialVolume_; }

    /// Tells the angle laws what turns a speed into a capillary number. `weight` is that of a
    /// volume of the first phase within the second.
    void setFluids(const std::vector<double>& viscosities, double sigma, const Point& weight = {});

    /// Moves the phases over the clock's step.
    void advect(const FaceField<2>& phi);
    /// The same, with something that they carry.
    void advect(const FaceField<2>& phi, BasicPassenger<2>* passenger);

    void followMesh() override;
    void describe(const Log& log) const override;
    void measure(Measures& measures) override;
    void prepareOutput() override;
    void keep(Archive& archive) override;

    std::optional<double> change() const override;

private:
    void findSpanStarts();
    /// The first phase's volume, and its centroid.
    std::pair<double, Point> weigh() const;

    Dictionary case_;
    const Clock& clock_;
    const Domain& domain_;
    std::unique_ptr<Wetting> wetting_;
    std::unique_ptr<Interface> interface_;
    std::string description_;
    CellValues<2> curvature_;
    std::vector<Index> curvedCells_;
    /// The centre of the first cell of each span, and the size of its cells.
    std::vector<std::pair<Point, double>> spanStarts_;
    double initialVolume_ = 0;
    double largestVolume_ = 0;
};

} // namespace meniscus
