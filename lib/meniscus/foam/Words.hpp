#pragma once

#include <meniscus/core/Dictionary.hpp>

namespace meniscus::foam
{

[[noreturn]] void refuse(const Location& where, const std::string& what);

/// `names` are parted by spaces, and may have a shell's wildcards.
bool isAmong(const std::string& word, std::string_view names);

/// The items of a list that may be absent.
std::vector<Value> itemsOf(const Dictionary& dictionary, const char* key);
/// The value of a key that has had several names: that of the first one present.
Value valueOfAny(const Dictionary& dictionary, std::initializer_list<const char*> keys);
/// A vector that is not zero, at a length of one.
Vector<3> directionOf(const Value& value);

Vector<3> crossed(const Vector<3>& a, const Vector<3>& b);

/// Without the digits that scaling and rounding add.
std::string textOf(double number);
std::string textOf(const Point& x);
std::string textOf(const Vector<3>& x);
/// An expression for `slope` times (x, y) or (x, y, z), plus `offset`.
template <int dim>
std::string linearText(const Vector<dim>& slope, double offset);

} // namespace meniscus::foam
