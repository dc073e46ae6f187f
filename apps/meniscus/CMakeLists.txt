add_executable(meniscus main.cpp CompareCommand.cpp ListCommand.cpp NewCommand.cpp RunCommand.cpp)
target_link_libraries(meniscus PRIVATE meniscus_solvers CLI11::CLI11)

# The program looks for its tutorials where an installation has them.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/meniscus)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/tutorials ${PROJECT_BINARY_DIR}/share/meniscus/tutorials SYMBOLIC)

meniscus_tests(program VTK::CommonDataModel VTK::IOXML nlohmann_json::nlohmann_json meniscus_core)
if(TARGET test_program)
    add_dependencies(test_program meniscus)
    target_compile_definitions(test_program PRIVATE
        MENISCUS_PROGRAM="$<TARGET_FILE:meniscus>"
        MENISCUS_MPIEXEC="${MPIEXEC_EXECUTABLE}"
        MENISCUS_TUTORIALS="${PROJECT_SOURCE_DIR}/tutorials")
endif()
