#include <meniscus/core/Error.hpp>
#include <meniscus/foam/Import.hpp>

#include <fstream>
#include <sstream>

/// The input is these files in turn, each ended by a null character. They go into the working
/// folder.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size)
{
    std::istringstream input(std::string(data, size));
    for (const char* name :
         {"system/controlDict", "system/blockMeshDict", "system/setFieldsDict",
          "constant/transportProperties", "constant/g", "0/U", "0/p_rgh", "0/alpha.water"})
    {
        const std::filesystem::path file = std::filesystem::path("case") / name;
        create_directories(file.parent_path());
        std::string text;
        std::getline(input, text, '\0');
        std::ofstream(file, std::ios::binary) << text;
    }
    try
    {
        meniscus::foam::importCase("case");
    }
    catch (const meniscus::InputError&)
    {
        return 0;
    }
    return 0;
}
