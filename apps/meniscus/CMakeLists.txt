# The command line is a library, so that a user's solver has all of it too.
meniscus_layer(program USES solvers foam)
target_link_libraries(meniscus_program PRIVATE CLI11::CLI11)
meniscus_compile_lightly(meniscus_program)
target_compile_definitions(meniscus_program PRIVATE MENISCUS_MPIEXEC="${MPIEXEC_EXECUTABLE}")

# What users link to, as the installed package gives it.
add_library(meniscus_api INTERFACE)
add_library(Meniscus::meniscus ALIAS meniscus_api)
target_include_directories(meniscus_api INTERFACE ${PROJECT_SOURCE_DIR}/lib)
target_link_libraries(meniscus_api INTERFACE meniscus_program)
target_compile_features(meniscus_api INTERFACE cxx_std_20)
target_compile_options(meniscus_api INTERFACE $<$<CONFIG:>:-O3>)

add_executable(meniscus main.cpp)
add_executable(Meniscus::program ALIAS meniscus)
target_link_libraries(meniscus PRIVATE meniscus_program)

# The tutorials are sought from the library's own place, so the build has them where an installation does.
file(RELATIVE_PATH tutorials ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_DATADIR}/meniscus/tutorials)
target_compile_definitions(meniscus_program PRIVATE MENISCUS_TUTORIALS_FROM_LIBRARY="${tutorials}")
cmake_path(APPEND CMAKE_LIBRARY_OUTPUT_DIRECTORY ${tutorials} OUTPUT_VARIABLE link)
cmake_path(NORMAL_PATH link)
cmake_path(GET link PARENT_PATH parent)
file(MAKE_DIRECTORY ${parent})
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/tutorials ${link} SYMBOLIC)

if(TARGET test_program)
    # The tutorials' own programs, built here for the tests and the linters.
    add_executable(heatedFlow ${PROJECT_SOURCE_DIR}/tutorials/marangoni/heatedFlow.cpp)
    add_executable(scalarTransport ${PROJECT_SOURCE_DIR}/tutorials/scalarTransport/scalarTransport.cpp)
    file(GLOB plugins CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tutorials/plugins/*.cpp)
    add_library(Mine MODULE ${plugins})
    add_library(Faulty MODULE test/plugins/Faulty.cpp)
    add_library(Clashing MODULE test/plugins/Clashing.cpp)
    foreach(target heatedFlow scalarTransport Mine Faulty Clashing)
        target_link_libraries(${target} PRIVATE Meniscus::meniscus)
        set_target_properties(${target} PROPERTIES
            RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/test LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/test)
        add_dependencies(test_program ${target})
    endforeach()

    add_library(NetworkLocks MODULE test/plugins/NetworkLocks.cpp)
    set_target_properties(NetworkLocks PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/test)

    add_dependencies(test_program meniscus NetworkLocks)
    target_link_libraries(test_program PRIVATE VTK::CommonDataModel VTK::IOXML)
    target_compile_definitions(test_program PRIVATE
        MENISCUS_PROGRAM="$<TARGET_FILE:meniscus>"
        MENISCUS_BUILT="${PROJECT_BINARY_DIR}/test"
        MENISCUS_MPIEXEC="${MPIEXEC_EXECUTABLE}"
        MENISCUS_SOURCE="${PROJECT_SOURCE_DIR}"
        MENISCUS_TUTORIALS="${PROJECT_SOURCE_DIR}/tutorials")
endif()
