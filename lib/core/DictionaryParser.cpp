#include <meniscus/core/DictionaryNode.hpp>
#include <meniscus/core/Text.hpp>

#include <boost/algorithm/string/split.hpp>
#include <fmt/core.h>

#include <algorithm>
#include <span>

namespace meniscus
{
namespace
{

using Kind = Token::Kind;

constexpr int mostIncludes = 1000;

class Parser
{
public:
    Parser(std::string_view text, const Location& start, int& includeCount)
        : tokens_(tokenise(text, start)), file_(start.file), includeCount_(includeCount)
    {
    }

    /// The entries up to the brace that closes `opening`, or to the end if that is null.
    RawEntries entries(int depth, const Token* opening = nullptr)
    {
        RawEntries result;
        while (!atEnd())
        {
            const Token& key = tokens_[next_++];
            if (depth > deepestNesting)
                fail(key, fmt::format("dictionaries and #include are nested over {} deep (does a "
                                      "file include itself?)",
                                      deepestNesting));
            if (key.is('}') && opening != nullptr)
                return result;
            if (key.kind == Kind::directive)
                std::ranges::move(include(key, depth), std::back_inserter(result));
            else if (!key.is(';'))
                result.push_back(entry(key, depth));
        }
        if (opening != nullptr)
            fail(*opening, fmt::format("'{}' has no closing '}}'", opening->text));
        return result;
    }

private:
    bool atEnd() const { return next_ == tokens_.size(); }

    [[noreturn]] void fail(const Token& token, const std::string& cause) const
    {
        throw InputError({file_, token.line}, cause);
    }

    [[noreturn]] void refuseDirective(const Token& directive) const
    {
        fail(directive, fmt::format("#{} is not supported here; the directives are #include, "
                                    "#includeIfPresent and, in a value, #eval",
                                    directive.text));
    }

    RawEntry entry(const Token& key, int depth)
    {
        if (key.kind == Kind::punctuation || key.kind == Kind::evaluation)
            fail(key, fmt::format("expected a key, but found '{}'", key.text));
        RawEntry result{key, file_};
        if (key.kind == Kind::macro)
            return result;
        result.isSection = !atEnd() && tokens_[next_].is('{');
        if (result.isSection)
        {
            ++next_;
            result.children = entries(depth + 1, &key);
        }
        else
            result.value = value(key);
        return result;
    }

    Tokens value(const Token& key)
    {
        Tokens result;
        int depth = 0;
        for (; !atEnd(); ++next_)
        {
            const Token& token = tokens_[next_];
            if (token.is(';') && depth == 0)
                return result;
            if (token.kind == Kind::directive)
                refuseDirective(token);
            if (token.is(';') || token.is('{') || token.is('}'))
                break;
            depth += int(token.is('(')) - int(token.is(')'));
            if (depth < 0)
                fail(token, fmt::format("in '{}', a ')' closes nothing", key.text));
            if (depth == 0 && startsAnotherEntry(result, token))
                break;
            result.push_back(token);
        }
        fail(key, fmt::format(depth > 0 ? fmt::runtime("'{}' has no closing ')'")
                                        : fmt::runtime("a ';' is missing after '{}'"),
                              key.text));
    }

    /// A word that starts a new line after a whole value is the next key.
    static bool startsAnotherEntry(const Tokens& value, const Token& token)
    {
        return token.kind == Kind::word && !value.empty() && token.line > value.back().line;
    }

    RawEntries include(const Token& directive, int depth)
    {
        const bool optional = directive.text == "includeIfPresent" || directive.text == "sinclude";
        if (directive.text != "include" && !optional)
            refuseDirective(directive);
        if (atEnd() || tokens_[next_].kind != Kind::string)
            fail(directive, "#include must be followed by a quoted file name");
        if (++includeCount_ > mostIncludes)
            fail(directive, fmt::format("over {} files are included", mostIncludes));
        const auto file = std::filesystem::path(file_).parent_path() / tokens_[next_++].text;
        if (std::error_code error; !std::filesystem::exists(file, error))
        {
            if (optional)
                return {};
            fail(directive, fmt::format("cannot find the included file '{}'", file.string()));
        }
        return Parser(readTextFile(file), {file.string(), 1}, includeCount_).entries(depth + 1);
    }

    Tokens tokens_;
    std::size_t next_ = 0;
    std::string file_;
    int& includeCount_;
};

bool isNamed(const RawEntry& entry, const std::string& name)
{
    return entry.key.kind != Kind::macro && entry.key.text == name;
}

bool usesMacros(const RawEntry& entry)
{
    return std::ranges::any_of(
        entry.value, [](const Token& token)
        { return token.kind == Kind::macro || token.text.find('$') != std::string::npos; });
}

void replaceEntry(RawEntries& entries, const RawEntry& replacement)
{
    const auto named = [&](const RawEntry& entry) { return isNamed(entry, replacement.key.text); };
    const auto first = std::ranges::find_if(entries, named) - entries.begin();
    const bool isNew = std::erase_if(entries, named) == 0;
    // First, so that `$name` finds it, and last, so that it wins over a merged `$dictionary;`.
    if (!isNew || !(replacement.isSection || usesMacros(replacement)))
        entries.insert(entries.begin() + (isNew ? 0 : first), replacement);
    entries.push_back(replacement);
}

/// The sub-dictionary that an override reaches into. A new one starts from the pattern that has
/// stood for it so far.
RawEntry& sectionToEdit(RawEntries& entries, const std::string& name, const std::string& origin)
{
    RawEntry created{{Kind::word, name}, origin, true};
    for (auto entry = entries.rbegin(); entry != entries.rend(); ++entry)
        if (isNamed(*entry, name))
        {
            if (entry->value.size() == 1 && entry->value[0].kind == Kind::macro)
                entry->children = {RawEntry{entry->value[0], entry->file}};
            entry->value.clear();
            entry->isSection = true;
            return *entry;
        }
    for (const RawEntry& entry : entries)
        if (entry.key.kind == Kind::string &&
            matchesPattern(entry.key.text, name, {entry.file, entry.key.line}))
            created.children = entry.children;
    return entries.emplace_back(std::move(created));
}

} // namespace

RawEntries parseEntries(std::string_view text, const std::filesystem::path& origin)
{
    int includeCount = 0;
    return Parser(text, {origin.string(), 1}, includeCount).entries(0);
}

void applyOverride(RawEntries& entries, const std::string& assignment)
{
    const Location where{"--set " + assignment};
    const std::size_t equals = assignment.find('=');
    std::vector<std::string> path;
    boost::split(path, assignment.substr(0, equals), [](char c) { return c == '.'; });
    if (equals == std::string::npos || std::ranges::count(path, "") > 0 ||
        path.size() > deepestNesting)
        throw InputError(where, "expected KEY=VALUE, where KEY is a dotted path");

    int includeCount = 0;
    RawEntries parsed =
        Parser(path.back() + " " + assignment.substr(equals + 1) + "\n;", where, includeCount)
            .entries(0);
    if (parsed.size() != 1)
        throw InputError(where, "expected one value");

    RawEntries* scope = &entries;
    for (const std::string& name : std::span(path).first(path.size() - 1))
        scope = &sectionToEdit(*scope, name, where.file).children;
    replaceEntry(*scope, parsed[0]);
}

} // namespace meniscus
