#pragma once

#include <meniscus/flow/Domain.hpp>

namespace meniscus
{

template <int dim>
class BasicInterface;
template <int dim>
class BasicPassenger;

/// Where the two phases are, as far as the dimension does not matter.
template <int dim>
class BasicTwoPhases : public Part, public MeshFollower
{
public:
    /// The first phase's share of each cell's fluid.
    const ScalarField<dim>& alpha() const;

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

    void followMesh() override;
    void measure(Measures& measures) override;
    void prepareOutput() override;
    std::optional<double> change() const override;

protected:
    BasicTwoPhases(Simulation& run, const BasicDomain<dim>& domain);

    /// Fills the interface from `initial`, calls `findGeometry`, and offers the fields to the
    /// outputs.
    void begin(Simulation& run, BasicInterface<dim>& interface,
               const std::function<void()>& findGeometry);
    void keepVolumes(Archive& archive);

    const Clock& clock_;

private:
    void findSpanStarts();
    /// The first phase's volume, and its centroid.
    std::pair<double, Vector<dim>> weigh() const;

    Dictionary case_;
    const BasicDomain<dim>& space_;
    const BasicInterface<dim>* fractions_ = nullptr;
    CellValues<dim> curvature_;
    std::vector<Index> curvedCells_;
    /// The centre of the first cell of each span, and the size of its cells.
    std::vector<std::pair<Vector<dim>, double>> spanStarts_;
    double initialVolume_ = 0;
    double largestVolume_ = 0;
};

/// Where the two phases are: reads `initial`, `schemes` and the walls' contact angles.
class TwoPhases final : public BasicTwoPhases<2>
{
public:
    TwoPhases(Simulation& run, const Domain& domain);
    ~TwoPhases() override;

    const Domain& domain() const { return domain_; }
    const Interface& interface() const { return *interface_; }
    const Wetting& wetting() const { return *wetting_; }

    /// Tells the angle laws what turns a speed into a capillary number. `weight` is that of a
    /// volume of the first phase within the second.
    void setFluids(const std::vector<double>& viscosities, double sigma, const Point& weight = {});

    /// Moves the phases over the clock's step.
    void advect(const FaceField<2>& phi);
    /// The same, with something that they carry.
    void advect(const FaceField<2>& phi, BasicPassenger<2>* passenger);

    void describe(const Log& log) const override;
    void keep(Archive& archive) override;

private:
    const Domain& domain_;
    std::unique_ptr<Wetting> wetting_;
    std::unique_ptr<Interface> interface_;
    std::string description_;
};

/// The same in three dimensions.
class TwoPhases3D final : public BasicTwoPhases<3>
{
public:
    TwoPhases3D(Simulation& run, const Domain3D& domain);
    ~TwoPhases3D() override;

    const Domain3D& domain() const { return domain_; }
    const Interface3D& interface() const { return *interface_; }
    const Wetting3D& wetting() const { return *wetting_; }

    void setFluids(const std::vector<double>& viscosities, double sigma);
    void setDensities(const std::vector<double>& densities);
    void advect(const FaceField<3>& phi, BasicPassenger<3>* passenger = nullptr);

    void describe(const Log& log) const override;
    void keep(Archive& archive) override;

private:
    const Domain3D& domain_;
    std::unique_ptr<Wetting3D> wetting_;
    std::unique_ptr<Interface3D> interface_;
};

} // namespace meniscus
