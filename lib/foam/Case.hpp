#pragma once

#include <meniscus/core/Dictionary.hpp>
#include <meniscus/foam/Import.hpp>

namespace meniscus::foam
{

/// An OpenFOAM case's files, and what has been made of them so far.
class Case : public Imported
{
public:
    explicit Case(std::filesystem::path folder);

    const std::filesystem::path& folder() const { return folder_; }

    /// A name such as "0/U" also stands for that in `0.orig`, and with `.orig` or `.gz`.
    std::optional<std::filesystem::path> find(const std::string& name) const;
    Dictionary read(const std::string& name);
    std::optional<Dictionary> readIfPresent(const std::string& name);

    void change(const std::string& note);
    /// Notes the files of `0`, `constant` and `system` that were not read.
    void noteUnreadFiles();

private:
    std::filesystem::path folder_;
    std::vector<std::string> read_;
};

[[noreturn]] void refuse(const Location& where, const std::string& what);

/// Without the digits that scaling and rounding add.
std::string textOf(double number);
std::string textOf(const Point& x);

} // namespace meniscus::foam
