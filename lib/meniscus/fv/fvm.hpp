#pragma once

#include <meniscus/fv/fvc.hpp>

namespace meniscus
{

/// Implicit and explicit terms in one unknown x:  sink x - div(diffusivity grad x) + rest = 0.
template <int dim, int n, class Sink, class Diffusivity, class Rest>
struct Equation
{
    SolvedField<dim, n>* unknown;
    Sink sink;
    Diffusivity diffusivity;
    Rest rest;
    /// Positive if the terms, as they stand, make a positive definite matrix. Diffusion outvotes
    /// the time derivative, which outvotes a source.
    int orientation;
    /// The viscosity of a full stress term, and the sign that it has in `diffusivity`.
    const FaceField<dim>* viscosity = nullptr;
    int stressSign = 0;
};

template <int dim, int n, Operand Sink, Operand Diffusivity, Operand Rest>
auto makeEquation(SolvedField<dim, n>& unknown, const Sink& sink, const Diffusivity& diffusivity,
                  const Rest& rest, int orientation, const FaceField<dim>* viscosity = nullptr,
                  int stressSign = 0)
{
    const Mesh<dim>* mesh = &unknown.mesh();
    auto a = expressionOn(mesh, sink);
    auto b = expressionOn(mesh, diffusivity);
    auto c = expressionOn(mesh, rest);
    return Equation<dim, n, decltype(a), decltype(b), decltype(c)>{
        &unknown, a, b, c, orientation, viscosity, stressSign};
}

template <class T>
concept EquationLike = requires(const T& equation)
{
    equation.unknown;
    equation.orientation;
};

template <class A, class B>
concept TermPair = (EquationLike<A> && (EquationLike<B> || Operand<B>)) ||
                   (Operand<A> && EquationLike<B>);

template <EquationLike E>
auto operator-(const E& e)
{
    return makeEquation(*e.unknown, -e.sink, -e.diffusivity, -e.rest, -e.orientation, e.viscosity,
                        -e.stressSign);
}

template <class A, class B>
requires TermPair<A, B>
auto operator+(const A& a, const B& b)
{
    if constexpr (!EquationLike<A>)
        return b + a;
    else if constexpr (!EquationLike<B>)
        return makeEquation(*a.unknown, a.sink, a.diffusivity, a.rest + b, a.orientation,
                            a.viscosity, a.stressSign);
    else
    {
        if (a.unknown != b.unknown || (a.viscosity != nullptr && b.viscosity != nullptr))
            throw std::logic_error("an equation has one unknown, and at most one stress term");
        return makeEquation(*a.unknown, a.sink + b.sink, a.diffusivity + b.diffusivity,
                            a.rest + b.rest, a.orientation + b.orientation,
                            a.viscosity != nullptr ? a.viscosity : b.viscosity,
                            a.stressSign + b.stressSign);
    }
}

template <class A, class B>
requires TermPair<A, B>
auto operator-(const A& a, const B& b)
{
    return a + -b;
}

template <class A, class B>
requires EquationLike<A> && TermPair<A, B>
auto operator==(const A& left, const B& right)
{
    return left - right;
}

/// Solves the equation for its unknown, and returns the iterations taken. With a
/// `residualUnit`, no cell's residual times its fluid share exceeds the tolerance times that.
template <EquationLike E>
int solve(const E& equation, std::optional<double> residualUnit = {})
{
    auto& unknown = *equation.unknown;
    const auto& mesh = unknown.mesh();
    const double sign = equation.orientation < 0 ? -1 : 1;
    const Profile::Timer timer = unknown.timeSolve();
    auto source = std::remove_cvref_t<decltype(unknown.change())>::borrowed(mesh);
    source = -sign * fvc::volumeShare(mesh) * equation.rest;
    // Zero stays uniform in cut cells too.
    if (equation.sink.reads.isUniform && equation.sink.bind(0)(mesh.placeAmidZeros()) == 0)
        unknown.matrix().sink = 0;
    else
        unknown.matrix().sink = sign * fvc::volumeShare(mesh) * equation.sink;
    unknown.matrix().face =
        sign / square(mesh.metric().spacing) * fvc::detail::linkShare(mesh) * equation.diffusivity;
    const int iterations = unknown.solveAssembled(source, equation.viscosity,
                                                  sign * equation.stressSign, residualUnit);
    timer.countIterations(iterations);
    return iterations;
}

/// Implicit operators: the terms of an Equation.
namespace fvm
{

/// `density` times the rate of change over the field's step, from the value that it holds now.
template <Operand T, int dim, int n>
auto ddt(const T& density, SolvedField<dim, n>& field)
{
    const auto inertia = expressionOn(&field.mesh(), density) / field.clock().deltaT;
    return makeEquation(field, inertia, 0, -inertia * field, 2);
}

template <int dim, int n>
auto ddt(SolvedField<dim, n>& field)
{
    return ddt(1, field);
}

/// `coefficient` times the field.
template <Operand T, int dim, int n>
auto Sp(const T& coefficient, SolvedField<dim, n>& field)
{
    return makeEquation(field, coefficient, 0, 0, 1);
}

/// div(diffusivity grad(field)), for a positive diffusivity: a number, face values or cell values.
template <Operand T, int dim, int n>
auto laplacian(const T& diffusivity, SolvedField<dim, n>& field)
{
    return makeEquation(field, 0, -fvc::onFaces(field.mesh(), diffusivity), 0, -4);
}

template <int dim, int n>
auto laplacian(SolvedField<dim, n>& field)
{
    return laplacian(1, field);
}

/// The viscous force div(viscosity (grad(U) + grad(U)^T)) of a divergence-free velocity.
template <int dim>
auto divStress(const FaceField<dim>& viscosity, SolvedField<dim, dim>& U)
{
    return makeEquation(U, 0, -viscosity, 0, -4, &viscosity, -1);
}

template <int dim>
auto divStress(const FaceCoefficient<dim>& viscosity, SolvedField<dim, dim>& U)
{
    return makeEquation(U, 0, -viscosity, 0, -4, viscosity.varying(), -1);
}

} // namespace fvm
} // namespace meniscus
