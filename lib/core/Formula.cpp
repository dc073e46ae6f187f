#include <meniscus/core/Formula.hpp>

#include <boost/algorithm/string/replace.hpp>
#include <fmt/core.h>
#include <muParser.h>

#include <numbers>

namespace meniscus
{
namespace
{

/// What OpenFOAM's #eval knows beyond muParser's own functions.
void defineFunctions(mu::Parser& parser)
{
    using std::numbers::pi;
    parser.DefineConst("pi", pi);
    const std::pair<const char*, double (*)(double)> unary[] = {
        {"degToRad", [](double a) { return a * pi / 180; }},
        {"radToDeg", [](double a) { return a * 180 / pi; }},
        {"sqr", [](double a) { return a * a; }},
        {"magSqr", [](double a) { return a * a; }},
        {"mag", [](double a) { return std::abs(a); }},
        {"cbrt", [](double a) { return std::cbrt(a); }},
        {"erf", [](double a) { return std::erf(a); }},
        {"floor", [](double a) { return std::floor(a); }},
        {"ceil", [](double a) { return std::ceil(a); }},
        {"round", [](double a) { return std::round(a); }},
        {"pos", [](double a) { return a > 0 ? 1.0 : 0.0; }},
        {"pos0", [](double a) { return a >= 0 ? 1.0 : 0.0; }},
        {"neg", [](double a) { return a < 0 ? 1.0 : 0.0; }},
        {"neg0", [](double a) { return a <= 0 ? 1.0 : 0.0; }}};
    for (const auto& [name, function] : unary)
        parser.DefineFun(name, function);
    const std::pair<const char*, double (*)(double, double)> binary[] = {
        {"pow", [](double a, double b) { return std::pow(a, b); }},
        {"hypot", [](double a, double b) { return std::hypot(a, b); }},
        {"mod", [](double a, double b) { return std::fmod(a, b); }}};
    for (const auto& [name, function] : binary)
        parser.DefineFun(name, function);
}

/// muParser takes `x = 1` for an assignment, where the user meant a comparison.
bool hasAssignment(std::string text)
{
    for (const char* comparison : {"==", "<=", ">=", "!="})
        boost::replace_all(text, comparison, " ");
    return text.find('=') != std::string::npos;
}

} // namespace

struct Formula::Parser
{
    mu::Parser engine;
    Vector<3> x;
    double t = 0;
    bool usesTime = false;
    std::string text;
    Location where;
};

Formula::Formula(const std::string& text, const Location& where)
    : parser_(std::make_shared<Parser>())
{
    const auto refusal = [&](const std::string& cause)
    { return InputError(where, fmt::format("in the expression \"{}\": {}", text, cause)); };
    if (const std::size_t sign = text.find('$'); sign != std::string::npos)
        throw refusal(text.substr(sign, text.find_first_of(" +-*/^(),<>?", sign) - sign) +
                      " is not defined above this line");
    if (hasAssignment(text))
        throw refusal("'=' is not an operator; '==' compares");
    parser_->text = text;
    parser_->where = where;
    bool usesVariables = false;
    try
    {
        mu::Parser& engine = parser_->engine;
        defineFunctions(engine);
        engine.DefineVar("x", &parser_->x[0]);
        engine.DefineVar("y", &parser_->x[1]);
        engine.DefineVar("z", &parser_->x[2]);
        engine.DefineVar("t", &parser_->t);
        std::string plain = boost::replace_all_copy(text, "pi()", "pi");
        boost::replace_all(plain, "\u2212", "-");
        boost::replace_all(plain, "\u00A0", " ");
        engine.SetExpr(plain);
        constant_ = engine.Eval();
        if (engine.GetNumResults() != 1)
            throw refusal("a comma stands outside a function; the decimal mark is a point");
        usesVariables = !engine.GetUsedVar().empty();
        parser_->usesTime = engine.GetUsedVar().contains("t");
    }
    catch (const mu::ParserError& error)
    {
        throw refusal(error.GetMsg());
    }
    if (usesVariables)
        return;
    if (!std::isfinite(constant_))
        throw refusal("the value is not a finite number");
    parser_.reset();
}

bool Formula::dependsOnTime() const
{
    return parser_ && parser_->usesTime;
}

double Formula::evaluate(const Vector<3>& x, double t) const
{
    parser_->x = x;
    parser_->t = t;
    const double value = parser_->engine.Eval();
    if (!std::isfinite(value))
        throw NotFinite(parser_->where,
                        fmt::format("\"{}\" is not a finite number at ({:g} {:g}), t = {:g}",
                                    parser_->text, x[0], x[1], t));
    return value;
}

} // namespace meniscus
