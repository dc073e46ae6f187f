#pragma once

#include <meniscus/mesh/Mesh.hpp>

#include <algorithm>
#include <concepts>
#include <functional>
#include <optional>

namespace meniscus
{

enum class Site
{
    anywhere,
    cell,
    face
};

/// What an expression is, known at compile time.
struct Form
{
    Site site = Site::anywhere;
    bool isVector = false;
    /// It can be evaluated in halo cells too, so a stencil may be applied to it.
    bool hasHalo = true;
};

/// Whether an expression is known to have one value at all places and in all directions. That is
/// asked of its coefficients each time, since they may have changed while it was kept.
class Uniformity
{
public:
    /// For good.
    Uniformity(bool isUniform = false) : isPossible_(isUniform) {}
    /// Whenever a coefficient's `level` is set.
    explicit Uniformity(const std::optional<double>* level) : isPossible_(true), levels_{level} {}

    operator bool() const
    {
        return isPossible_ && std::all_of(levels_.begin(), levels_.end(),
                                          [](const auto* level)
                                          { return level == nullptr || level->has_value(); });
    }

    /// Of an expression of both. One with more coefficients than there is room for counts as
    /// varying, which is slower and as right.
    Uniformity with(const Uniformity& other) const
    {
        Uniformity both = *this;
        both.isPossible_ = isPossible_ && other.isPossible_;
        for (const auto* level : other.levels_)
            if (level != nullptr && both.isPossible_)
            {
                const auto place =
                    std::find_if(both.levels_.begin(), both.levels_.end(),
                                 [&](const auto* own) { return own == level || own == nullptr; });
                both.isPossible_ = place != both.levels_.end();
                if (both.isPossible_)
                    *place = level;
            }
        return both;
    }

private:
    bool isPossible_;
    std::array<const std::optional<double>*, 4> levels_{};
};

/// The fields that an expression reads, a bit each: at the place itself, and at other places.
struct Reads
{
    std::uint64_t here = 0;
    std::uint64_t around = 0;
    Uniformity isUniform{};
    /// How often it has a face's area for a factor. If once, it is a flux: a coarse face then has
    /// the sum of the finer ones, and not their mean.
    int areaPower = 0;

    Reads operator|(const Reads& other) const
    {
        return {here | other.here, around | other.around, isUniform.with(other.isUniform),
                std::max(areaPower, other.areaPower)};
    }
    Reads throughStencil() const { return {0, here | around, isUniform}; }
};

/// A formula over a mesh, evaluated only when it is assigned, in one pass. `bind(d)` gives the
/// function of an Index for component `d` of a vector, or for the faces normal to `d`.
template <int dim, Form kind, class Bind>
struct Expression
{
    static constexpr Form form = kind;

    const Mesh<dim>* mesh;
    Reads reads;
    Bind bind;

    const Expression& expression() const { return *this; }
};

template <Form form, int dim, class Bind>
Expression<dim, form, Bind> makeExpression(const Mesh<dim>* mesh, const Reads& reads, Bind bind)
{
    return {mesh, reads, std::move(bind)};
}

/// A field, or an expression of fields.
template <class T>
concept FieldLike = requires(const T& operand)
{
    operand.expression().bind(0);
};

template <FieldLike T>
constexpr Form formOf = std::remove_cvref_t<decltype(std::declval<const T&>().expression())>::form;

/// A FieldLike, a number or a Vector.
template <class T>
concept Operand = FieldLike<T> || std::is_arithmetic_v<T> || std::same_as<T, Vector<2>> ||
    std::same_as<T, Vector<3>>;

template <int dim, Operand T>
auto expressionOn(const Mesh<dim>* mesh, const T& operand)
{
    if constexpr (FieldLike<T>)
        return operand.expression();
    else if constexpr (std::is_arithmetic_v<T>)
        return makeExpression<Form{}>(mesh, {.isUniform = true},
                                      [value = double(operand)](int)
                                      { return [value](Index) { return value; }; });
    else
        return makeExpression<Form{Site::anywhere, true}>(
            mesh, {}, [operand](int d) { return [value = operand[d]](Index) { return value; }; });
}

/// `level` plus an array. A uniform coefficient is a level over the mesh's zeros, so kernels need
/// no branch for it, and read no memory.
struct OffsetArray
{
    double level;
    const double* values;

    double operator()(Index i) const { return level + values[i]; }
};

/// One of the mesh's arrays of shares, which hold only ones if it is plain.
template <int dim>
OffsetArray sharesOf(const Mesh<dim>& mesh, const double* shares)
{
    return mesh.isPlain() ? OffsetArray{1, mesh.zeros()} : OffsetArray{0, shares};
}

/// The volume of a whole finest cell beside the axis over that of each whole cell.
template <int dim>
OffsetArray inverseWeightsOf(const Mesh<dim>& mesh)
{
    return mesh.inverseWeights() != nullptr ? OffsetArray{0, mesh.inverseWeights()}
                                            : OffsetArray{1, mesh.zeros()};
}

/// The reciprocal of each cell's side.
template <int dim>
OffsetArray inverseSpacingsOf(const Mesh<dim>& mesh)
{
    return mesh.hasLevels() ? OffsetArray{0, mesh.inverseSpacings()}
                            : OffsetArray{1 / mesh.metric().spacing, mesh.zeros()};
}

/// The expression bound to each direction.
template <int dim, Form form, class Bind>
auto bindAll(const Expression<dim, form, Bind>& expression)
{
    if constexpr (dim == 2)
        return std::array{expression.bind(0), expression.bind(1)};
    else
        return std::array{expression.bind(0), expression.bind(1), expression.bind(2)};
}

/// Applies `operation` place by place. On faces, a Vector gives its normal component.
template <Operand A, Operand B, class Operation>
auto combine(const A& first, const B& second, Operation operation)
{
    const auto* mesh = [&]
    {
        if constexpr (FieldLike<A>)
            return first.expression().mesh;
        else
            return second.expression().mesh;
    }();
    const auto a = expressionOn(mesh, first);
    const auto b = expressionOn(mesh, second);
    constexpr Form left = decltype(a)::form;
    constexpr Form right = decltype(b)::form;
    static_assert(left.site == right.site || left.site == Site::anywhere ||
                      right.site == Site::anywhere,
                  "cell and face values do not mix: use fvc::interpolate");
    constexpr Site site = left.site == Site::anywhere ? right.site : left.site;
    constexpr Form form{site, site != Site::face && (left.isVector || right.isVector),
                        left.hasHalo && right.hasHalo};
    Reads reads = a.reads | b.reads;
    if constexpr (std::is_same_v<Operation, std::multiplies<>>)
        reads.areaPower = a.reads.areaPower + b.reads.areaPower;
    if constexpr (std::is_same_v<Operation, std::divides<>>)
        reads.areaPower = a.reads.areaPower - b.reads.areaPower;
    return makeExpression<form>(mesh, reads,
                                [a, b, operation](int d) {
                                    return [x = a.bind(d), y = b.bind(d), operation](Index i)
                                    { return operation(x(i), y(i)); };
                                });
}

template <class A, class B>
concept OperandPair = Operand<A> && Operand<B> &&(FieldLike<A> || FieldLike<B>);

template <class A, class B>
requires OperandPair<A, B>
auto operator+(const A& a, const B& b)
{
    return combine(a, b, std::plus<>());
}

template <class A, class B>
requires OperandPair<A, B>
auto operator-(const A& a, const B& b)
{
    return combine(a, b, std::minus<>());
}

template <class A, class B>
requires OperandPair<A, B>
auto operator*(const A& a, const B& b)
{
    return combine(a, b, std::multiplies<>());
}

template <class A, class B>
requires OperandPair<A, B>
auto operator/(const A& a, const B& b)
{
    if constexpr (std::is_arithmetic_v<B>)
        return a * (1.0 / b);
    else
        return combine(a, b, std::divides<>());
}

template <FieldLike A>
auto operator-(const A& a)
{
    return -1.0 * a;
}

/// The least and the greatest value of any component over the fluid.
template <FieldLike A>
std::pair<double, double> range(const A& operand)
{
    const auto& e = operand.expression();
    constexpr Form form = formOf<A>;
    const int parts =
        form.isVector || form.site == Site::face ? int(e.mesh->grid().cells.size()) : 1;
    constexpr double infinity = std::numeric_limits<double>::infinity();
    std::array<double, 2> bounds{-infinity, -infinity};
    for (int d = 0; d < parts; ++d)
    {
        const auto [least, most] =
            rangeOver(form.site == Site::face ? e.mesh->faces(d) : e.mesh->cells(), e.bind(d));
        bounds[0] = std::isnan(least) ? infinity : std::max(bounds[0], -least);
        bounds[1] = std::isnan(most) ? infinity : std::max(bounds[1], most);
    }
    e.mesh->ranks().maxEach(bounds);
    return {-bounds[0], bounds[1]};
}

/// The largest magnitude of any component over the fluid; infinity if any is not a number.
template <FieldLike A>
double largestMagnitude(const A& operand)
{
    const auto [least, most] = range(operand);
    return std::max(-least, most);
}

/// The integral of a scalar, or of one component of a vector, over the fluid.
template <FieldLike A>
double integral(const A& operand, int component = 0)
{
    const auto& e = operand.expression();
    static_assert(formOf<A>.site == Site::cell);
    const double sum = sumOver(e.mesh->cells(), [value = e.bind(component),
                                                 share = sharesOf(*e.mesh, e.mesh->volumeShare())](
                                                    Index c) { return value(c) * share(c); });
    return e.mesh->ranks().sum(sum) * e.mesh->metric().cellVolume;
}

} // namespace meniscus
