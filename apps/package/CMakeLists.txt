# What `cmake --install` and `cpack` put together.
include(CMakePackageConfigHelpers)

get_property(layers GLOBAL PROPERTY MENISCUS_LAYERS)
list(TRANSFORM layers PREPEND meniscus_ OUTPUT_VARIABLE libraries)
file(RELATIVE_PATH to_libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(meniscus PROPERTIES INSTALL_RPATH $ORIGIN/${to_libraries})
install(TARGETS meniscus ${libraries})

# The public headers, and no more of the others than they include.
file(GLOB public ${PROJECT_SOURCE_DIR}/lib/meniscus/*.hpp)
install(FILES ${public} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/meniscus)
set(unread ${public})
set(included)
while(unread)
    list(POP_BACK unread header)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})
    file(STRINGS ${header} names REGEX "^#include <meniscus/")
    list(TRANSFORM names REPLACE "^#include <meniscus/(.*)>$" "\\1")
    foreach(name ${names})
        cmake_path(GET name PARENT_PATH folder)
        string(REGEX REPLACE "/.*" "" layer ${name})
        file(REAL_PATH ${PROJECT_BINARY_DIR}/include/${layer}/meniscus/${name} file)
        if(NOT file IN_LIST included)
            list(APPEND included ${file})
            list(APPEND unread ${file})
            install(FILES ${file} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/meniscus/${folder})
        endif()
    endforeach()
endwhile()

# One line each, where a released header used to be.
foreach(name
        geometry/Plane.hpp geometry/Polygon.hpp geometry/Shape.hpp
        mesh/Array.hpp mesh/Grid.hpp mesh/Kernel.hpp mesh/Layout.hpp mesh/Walls.hpp mesh/Wavefront.hpp
        flow/Control.hpp flow/Outputs.hpp flow/Part.hpp flow/Simulation.hpp)
    cmake_path(GET name PARENT_PATH folder)
    install(FILES ${PROJECT_SOURCE_DIR}/lib/meniscus/${name} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/meniscus/${folder})
endforeach()

install(DIRECTORY ${PROJECT_SOURCE_DIR}/tutorials DESTINATION ${CMAKE_INSTALL_DATADIR}/meniscus
    USE_SOURCE_PERMISSIONS
    REGEX "/tutorials/(Allrun|setup\\.sh)$|/tutorials/[^/]+/(results[^/]*|build)$" EXCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/doc/ DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/meniscus)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/meniscus RENAME copyright)
install(FILES meniscus.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME meniscus)

# The libraries that ours stand on appear in no public header, so a user's build need not find them.
set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Meniscus)
get_target_property(compile_options meniscus_core INTERFACE_COMPILE_OPTIONS)
configure_package_config_file(MeniscusConfig.cmake.in MeniscusConfig.cmake INSTALL_DESTINATION ${config_folder}
    PATH_VARS CMAKE_INSTALL_BINDIR CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(MeniscusConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/MeniscusConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/MeniscusConfigVersion.cmake
    DESTINATION ${config_folder})

if(NOT PROJECT_IS_TOP_LEVEL)
    return()
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME meniscus)
set(CPACK_PACKAGE_CONTACT "The Meniscus developers")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_PACKAGE_DESCRIPTION "A finite-volume framework for drops, menisci and fronts on walls of any shape.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "cmake, g++, make, libopenblas0-serial")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "hdf5-tools")
include(CPack)

find_package(Doxygen QUIET)
if(DOXYGEN_FOUND)
    set(DOXYGEN_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/api)
    set(DOXYGEN_STRIP_FROM_PATH ${PROJECT_SOURCE_DIR})
    set(DOXYGEN_USE_MDFILE_AS_MAINPAGE ${CMAKE_CURRENT_SOURCE_DIR}/api.md)
    set(DOXYGEN_EXTRACT_ALL YES)
    set(DOXYGEN_JAVADOC_AUTOBRIEF YES)
    set(DOXYGEN_QUIET YES)
    set(DOXYGEN_HAVE_DOT NO)
    set(DOXYGEN_WARN_AS_ERROR FAIL_ON_WARNINGS)
    set(DOXYGEN_EXCLUDE_SYMBOLS detail Token* NestedSection Partition Wavefront SpanQueue Regions ZeroAllocator
        Profile SolidStencil StencilMatrix BandValues SteadyWatch)
    doxygen_add_docs(api api.md ${public} ${included})
endif()
