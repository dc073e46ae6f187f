#pragma once

#include <filesystem>

namespace meniscus
{

/// The folder of a run's or a comparison's results. It touches no file but those that they write.
class ResultFolder
{
public:
    /// Throws InputError if the folder holds results and may not be overwritten, or if the case's
    /// own dictionary would be lost. Changes nothing.
    ResultFolder(std::filesystem::path path, bool overwrite, const std::filesystem::path& caseFile);

    /// Creates the folder and removes earlier results. Throws InputError.
    void prepare() const;

    const std::filesystem::path& path() const { return path_; }

    /// The subfolder of the VTK series.
    static constexpr std::string_view series = "fields";

private:
    std::filesystem::path path_;
};

} // namespace meniscus
