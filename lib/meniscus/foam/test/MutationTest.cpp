#include "FoamCase.hpp"

#include <meniscus/core/Token.hpp>

#include <boost/algorithm/string.hpp>

#include <utility>

using namespace meniscus;
using namespace meniscus::testing;

namespace
{

/// A token of a value, with the keys that lead to it.
struct Place
{
    std::size_t token;
    std::vector<std::string> keys;
};

std::vector<Place> placesIn(const Tokens& tokens)
{
    std::vector<Place> places;
    // For each dictionary that is open, its entry's key, or nothing between entries.
    std::vector<std::string> keys{""};
    int brackets = 0;
    std::vector<int> outerBrackets;
    for (std::size_t i = 0; i < tokens.size(); ++i)
    {
        const Token& token = tokens[i];
        brackets += int(token.is('(')) - int(token.is(')'));
        if (token.is('{'))
        {
            keys.push_back(tokens[i - 1].text);
            keys.emplace_back();
            outerBrackets.push_back(std::exchange(brackets, 0));
        }
        else if (token.is('}'))
        {
            keys.resize(keys.size() - 2);
            brackets = outerBrackets.back();
            outerBrackets.pop_back();
            keys.back() = brackets == 0 ? "" : keys.back();
        }
        else if (token.is(';'))
            keys.back().clear();
        else if (keys.back().empty())
            keys.back() = token.text;
        else if (token.kind != Token::Kind::punctuation)
            places.push_back({i, keys});
    }
    return places;
}

/// Values that are likely to be legal in its place.
std::vector<std::string> othersFor(const Token& token, const Place& place)
{
    // A wedge's face names a vertex twice, and is the same if that is another of its own.
    if (place.keys.back() == "faces")
        return {exactText(std::abs(7 - token.number))};
    if (token.kind != Token::Kind::number)
        return {token.text == "wall" ? "symmetry" : "other" + token.text};
    return token.number == 0
               ? std::vector<std::string>{"1", "2e-4"}
               : std::vector{exactText(2 * token.number), exactText(0.9 * token.number)};
}

std::string textWith(const Tokens& tokens, std::size_t place, const std::string& other)
{
    std::string text;
    for (std::size_t i = 0; i < tokens.size(); ++i)
        text += (i == place                             ? other
                 : tokens[i].kind == Token::Kind::macro ? "$" + tokens[i].text
                                                        : tokens[i].spelling()) +
                " ";
    return text;
}

/// Whether a line says of this file that the entry, or a dictionary round it, is ignored.
bool isListed(const foam::Imported& imported, const std::string& file, const Place& place)
{
    return std::ranges::any_of(
        imported.ignored,
        [&](const std::string& line)
        {
            if (!line.starts_with(file + ": "))
                return line.starts_with(file + " (");
            std::vector<std::string> names;
            boost::split(names, line.substr(file.size() + 2, line.rfind(" (") - file.size() - 2),
                         boost::is_any_of(", "));
            return std::ranges::any_of(
                names,
                [&](const std::string& name)
                {
                    const std::string path = "." + joined(place.keys, ".") + ".";
                    return name == place.keys.back() ||
                           (place.keys.size() > 1 &&
                            name.ends_with(place.keys.end()[-2] + "." + place.keys.back())) ||
                           (name.starts_with("boundaryField.") &&
                            path.ends_with(name.substr(name.find('.')) + "." + place.keys.back() +
                                           "."));
                });
        });
}

/// Names are no physical values: that of a patch, a zone or a solver, or one that repeats its key.
bool isName(const Tokens& tokens, const Place& place)
{
    const Token& token = tokens[place.token];
    return token.kind == Token::Kind::word &&
           (place.keys.back() == "boundary" || place.keys.back() == "application" ||
            token.text == place.keys.back());
}

void changeEachValueOf(const FoamCase& original)
{
    const TemporaryFolder folder;
    original.writeTo(folder / "");
    const std::string dictionary = foam::importCase(folder / "").dictionary;
    std::array<int, 3> counts{};
    auto& [changed, listed, refused] = counts;
    for (const auto& [file, text] : original.files)
    {
        const Tokens tokens = tokenise(text, {file, 1});
        for (const Place& place : placesIn(tokens))
            for (const std::string& other : isName(tokens, place)
                                                ? std::vector<std::string>{}
                                                : othersFor(tokens[place.token], place))
                try
                {
                    FoamCase{{{file, textWith(tokens, place.token, other)}}}.writeTo(folder / "");
                    const foam::Imported imported = foam::importCase(folder / "");
                    const bool differs = imported.dictionary != dictionary;
                    ++(differs ? changed : listed);
                    BOOST_TEST((differs || isListed(imported, file, place)),
                               file << ": " << joined(place.keys, ".") << " with " << other
                                    << " for " << tokens[place.token].text
                                    << " is dropped in silence");
                }
                catch (const InputError&)
                {
                    ++refused;
                }
        FoamCase{{{file, textWith(tokens, tokens.size(), "")}}}.writeTo(folder / "");
        BOOST_REQUIRE(foam::importCase(folder / "").dictionary == dictionary);
    }
    BOOST_TEST_MESSAGE(changed << " changed, " << listed << " listed, " << refused << " refused");
    BOOST_TEST(std::ranges::min(counts) > 0);
}

} // namespace

BOOST_AUTO_TEST_CASE(noValueOfAnyEntryIsDroppedInSilence)
{
    for (const FoamCase& foamCase :
         {foamRunCase(), wedgeCase(), cutCase(),
          dynamicCase("theta0 70; uTheta 1; thetaA 100; thetaR 50;")
              .edit("system/setFieldsDict", "radius", "innerRadius 0.0005; radius"),
          tankCase("lid").edit("constant/hRef", "", "dimensions [0 1 0 0 0 0 0]; value 0.001;"),
          stepCase()
              .edit("0.orig/U", "#includeEtc \"caseDicts/setConstraintTypes\"", "")
              .edit("system/blockMeshDict", "edges ()",
                    "edges (arc 0 1 (2.5 0.5 0) arc 8 9 (2.5 0.5 1))")})
        changeEachValueOf(foamCase);
}

BOOST_AUTO_TEST_CASE(noValueOfA3DCaseIsDroppedInSilence)
{
    const auto region = [](const std::string& keys)
    {
        return boxCase().edit("system/setFieldsDict",
                              "sphereToCell { centre (0.002 0 0.0015); radius 0.001;", keys);
    };
    for (const FoamCase& foamCase :
         {boxCase(), ductCase(),
          region("cylinderToCell { p1 (0.002 0 0.001); p2 (0.002 0.001 0.001); radius 0.001; "
                 "innerRadius 0.0005;"),
          region("rotatedBoxToCell { origin (0.002 0 0.001); i (0.001 0.001 0); "
                 "j (-0.001 0.001 0); k (0 0 0.001);"),
          boxCase()
              .remove("system/setFieldsDict")
              .edit("system/setAlphaFieldDict", "",
                    "field alpha.oil; type cylinder; origin (0.002 0 0); direction (0 0 1); "
                    "radius 0.001;")})
        changeEachValueOf(foamCase);
}
