#pragma once

#include <meniscus/foam/Faces.hpp>
#include <meniscus/foam/Field.hpp>
#include <meniscus/foam/InitialState.hpp>

namespace meniscus::foam
{

/// One patch as a side or a wall.
struct Condition
{
    enum class Kind
    {
        wall,
        /// Fluid crosses it.
        open,
        /// A mirror, a seam or the axis, which must stay where it is.
        fixed
    };

    /// All but the type.
    std::string keys() const;
    /// Its line of `boundaries`.
    std::string asSide(std::string_view name) const;
    bool operator==(const Condition&) const = default;

    Kind kind = Kind::wall;
    std::string type = "wall";
    /// Its keys but the type and the contact angle.
    std::string flow{};
    /// A number, an expression or a law; empty for the default.
    std::string angle{};
    /// An opening's keys if its side moves out, where the fluid's weight gives another pressure.
    std::optional<std::string> flowElsewhere{};
};

/// For each of the mesh's patches; those that bound no cell get a plain wall.
template <int dim>
std::vector<Condition> readConditions(Case& foamCase, const MeshOf<dim>& mesh,
                                      const Fluids<dim>& fluids, const InitialState<dim>& initial);

/// A wall's `contactAngle`, from its condition on alpha.
std::string angleOf(Case& foamCase, const PatchEntry& alpha);

/// A patch that fluid crosses.
template <int dim>
struct Opening
{
    Opening(Case& foamCase, const Fluids<dim>& fluids, const InitialState<dim>& initial,
            PatchEntry alpha, Faces<dim> faces);

    /// `isAlone` if no other patch has a given pressure.
    Condition atPressure(const PatchEntry& p, bool isAlone) const;
    Condition atVelocity(const Vector<dim>& velocity) const;
    /// Whether the first phase can come in.
    bool admitsFirstPhase() const { return inflow_ == 0; }

private:
    int weighingPhase(const PatchEntry& p, bool isAlone, bool isLevel) const;

    Case& case_;
    const Fluids<dim>& fluids_;
    PatchEntry alpha_;
    Faces<dim> faces_;
    /// At the start; lengths, in the plane.
    std::array<double, 2> wettedAreas_{};
    int inflow_ = 1;
};

} // namespace meniscus::foam
