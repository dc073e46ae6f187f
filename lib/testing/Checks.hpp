#pragma once

#include <meniscus/core/Error.hpp>

#include <boost/test/unit_test.hpp>

#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <sstream>

namespace meniscus::testing
{

/// The message of the `Error` that `action` throws.
template <class Error = InputError, class Action>
std::string errorOf(const Action& action)
{
    try
    {
        action();
    }
    catch (const Error& error)
    {
        return error.what();
    }
    return "nothing was thrown";
}

inline boost::test_tools::predicate_result mentions(const std::string& text,
                                                    std::initializer_list<std::string_view> parts)
{
    for (const std::string_view part : parts)
        if (text.find(part) == std::string::npos)
        {
            boost::test_tools::predicate_result failure(false);
            failure.message() << "'" << part << "' is not in: " << text;
            return failure;
        }
    return true;
}

/// A fresh folder that is removed with all that is in it.
class TemporaryFolder
{
public:
    TemporaryFolder()
    {
        std::string name = std::filesystem::temp_directory_path() / "meniscus test XXXXXX";
        BOOST_REQUIRE(mkdtemp(name.data()) != nullptr);
        path_ = name;
    }
    ~TemporaryFolder()
    {
        std::error_code ignored;
        std::filesystem::remove_all(path_, ignored);
    }
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;

    std::filesystem::path operator/(const std::string& name) const { return path_ / name; }

    std::filesystem::path write(const std::string& name, const std::string& content) const
    {
        std::ofstream(path_ / name, std::ios::binary) << content;
        return path_ / name;
    }

    std::string read(const std::string& name) const
    {
        return (std::ostringstream() << std::ifstream(path_ / name, std::ios::binary).rdbuf())
            .str();
    }

private:
    std::filesystem::path path_;
};

} // namespace meniscus::testing
