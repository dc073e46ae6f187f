#include <meniscus/foam/Words.hpp>

#include <fmt/core.h>

#include <fnmatch.h>

#include <algorithm>

namespace meniscus::foam
{

void refuse(const Location& where, const std::string& what)
{
    throw InputError(where, "cannot import " + what);
}

bool isAmong(const std::string& word, std::string_view names)
{
    while (!names.empty())
    {
        const std::string name(names.substr(0, names.find(' ')));
        if (fnmatch(name.c_str(), word.c_str(), 0) == 0)
            return true;
        names.remove_prefix(std::min(names.size(), name.size() + 1));
    }
    return false;
}

std::vector<Value> itemsOf(const Dictionary& dictionary, const char* key)
{
    const std::optional<Value> value = dictionary.find({key});
    return value ? value->list() : std::vector<Value>{};
}

Value valueOfAny(const Dictionary& dictionary, std::initializer_list<const char*> keys)
{
    for (const char* key : keys)
        if (const std::optional<Value> value = dictionary.find({key}))
            return *value;
    return dictionary[{*keys.begin()}];
}

Vector<3> directionOf(const Value& value)
{
    const Vector<3> direction = value.vector<3>();
    if (!std::isnormal(norm(direction)))
        value.fail("must be a direction");
    return normalised(direction);
}

Vector<3> crossed(const Vector<3>& a, const Vector<3>& b)
{
    return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

std::string textOf(double number)
{
    return fmt::format("{:.12g}", number + 0.0);
}

std::string textOf(const Point& x)
{
    return fmt::format("({} {})", textOf(x[0]), textOf(x[1]));
}

std::string textOf(const Vector<3>& x)
{
    return fmt::format("({} {} {})", textOf(x[0]), textOf(x[1]), textOf(x[2]));
}

template <int dim>
std::string linearText(const Vector<dim>& slope, double offset)
{
    std::string text = textOf(offset);
    for (int d = 0; d < dim; ++d)
        if (slope[d] != 0)
            text += fmt::format(" {} {}{}", slope[d] < 0 ? '-' : '+',
                                std::abs(slope[d]) == 1 ? "" : textOf(std::abs(slope[d])) + "*",
                                "xyz"[d]);
    return text;
}

template std::string linearText(const Point&, double);
template std::string linearText(const Vector<3>&, double);

} // namespace meniscus::foam
