# What the long studies and the quick tests share: running a case in this process, and exact answers.
file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(meniscus_validation STATIC ${support})
target_include_directories(meniscus_validation PUBLIC support)
target_compile_definitions(meniscus_validation PUBLIC MENISCUS_SOURCE="${PROJECT_SOURCE_DIR}")
target_compile_definitions(meniscus_validation PRIVATE MENISCUS_BUILD="${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(meniscus_validation PUBLIC meniscus_solvers PRIVATE Eigen3::Eigen)

file(GLOB studies CONFIGURE_DEPENDS runner/*.cpp studies/*.cpp)
add_executable(validate ${studies})
target_include_directories(validate PRIVATE runner)
target_link_libraries(validate PRIVATE meniscus_validation meniscus_foam CLI11::CLI11)

file(GLOB tables CONFIGURE_DEPENDS benchmark/*.cpp)
add_executable(benchmark ${tables})
add_dependencies(benchmark meniscus)
target_compile_definitions(benchmark PRIVATE MENISCUS_PROGRAM="$<TARGET_FILE:meniscus>")
target_link_libraries(benchmark PRIVATE meniscus_validation CLI11::CLI11 Boost::filesystem)

add_executable(stress stress/main.cpp)
target_link_libraries(stress PRIVATE meniscus_validation CLI11::CLI11)
add_test(NAME stress COMMAND stress --cases 40)
add_test(NAME stressOfOthers COMMAND stress --cases 40 --others)
add_test(NAME stressOfLevels COMMAND stress --cases 20 --levels)
add_test(NAME stressInSpace COMMAND stress --cases 20 --space)
set_tests_properties(stress stressOfOthers stressOfLevels stressInSpace PROPERTIES PROCESSORS 2)

# The quick form of the everyday cases, and of some short studies that draw no plots.
add_test(NAME validationSlice COMMAND validate
    roughWalls landings realFluids outlets frictionless energy curvatureAtWalls flatWallAtRest roundDrops rest)
set_tests_properties(validationSlice PROPERTIES PROCESSORS 2)

meniscus_compile_lightly(meniscus_validation validate stress)
set(case_headers meniscus/run/Simulation.hpp meniscus/wetting/Wetting.hpp)
meniscus_precompile(meniscus_validation ${case_headers})
meniscus_precompile(validate ${case_headers})
meniscus_precompile(benchmark)
meniscus_tests(cases meniscus_validation ${case_headers})

add_test(NAME manual COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/manual/check ${PROJECT_BINARY_DIR})
set_tests_properties(manual PROPERTIES COST 1000)

add_test(NAME release COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/release/check ${PROJECT_BINARY_DIR})

add_subdirectory(fuzz)
