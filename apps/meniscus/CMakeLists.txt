add_executable(meniscus main.cpp ListCommand.cpp RunCommand.cpp)
target_link_libraries(meniscus PRIVATE meniscus_solvers CLI11::CLI11)

meniscus_tests(program VTK::CommonDataModel VTK::IOXML nlohmann_json::nlohmann_json meniscus_core)
if(TARGET test_program)
    add_dependencies(test_program meniscus)
    target_compile_definitions(test_program PRIVATE
        MENISCUS_PROGRAM="$<TARGET_FILE:meniscus>"
        MENISCUS_MPIEXEC="${MPIEXEC_EXECUTABLE}"
        MENISCUS_TUTORIALS="${PROJECT_SOURCE_DIR}/tutorials")
endif()
