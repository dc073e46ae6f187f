# What the long studies and the quick tests share: running a case in this process, and exact answers.
file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(meniscus_validation STATIC ${support})
target_include_directories(meniscus_validation PUBLIC support)
target_compile_definitions(meniscus_validation PUBLIC MENISCUS_SOURCE="${PROJECT_SOURCE_DIR}")
target_link_libraries(meniscus_validation PUBLIC meniscus_solvers)

file(GLOB studies CONFIGURE_DEPENDS runner/*.cpp studies/*.cpp)
add_executable(validate ${studies})
target_include_directories(validate PRIVATE runner)
target_link_libraries(validate PRIVATE meniscus_validation CLI11::CLI11)

find_package(Boost 1.74 REQUIRED COMPONENTS filesystem)
add_executable(benchmark benchmark/Benchmark.cpp)
target_link_libraries(benchmark PRIVATE meniscus_validation CLI11::CLI11 Boost::filesystem)

meniscus_tests(cases meniscus_validation)
