# meniscus_precompile(target [header...]) parses the standard headers and the given ones once for
# all the target's files, if they are enough for that to pay.
function(meniscus_precompile target)
    get_target_property(sources ${target} SOURCES)
    list(LENGTH sources count)
    if(count GREATER_EQUAL 7)
        set(headers algorithm cmath filesystem fstream functional map memory numeric optional set
            span sstream vector fmt/format.h ${ARGN})
        list(TRANSFORM headers REPLACE ".+" "<\\0>")
        target_precompile_headers(${target} PRIVATE ${headers})
    endif()
endfunction()

# meniscus_layer(NAME [USES layer...] [PRECOMPILE header...]) builds the current folder as the shared
# library meniscus_NAME. Its headers are reached as <meniscus/NAME/...> only by targets that link to
# it, so an include that goes against the layering fails to compile.
function(meniscus_layer name)
    cmake_parse_arguments(LAYER "" "" "USES;PRECOMPILE" ${ARGN})
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
    list(FILTER sources EXCLUDE REGEX "^(main\\.cpp$|test/)")
    add_library(meniscus_${name} SHARED ${sources})

    set_target_properties(meniscus_${name} PROPERTIES
        SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR} INSTALL_RPATH $ORIGIN)
    set_property(GLOBAL APPEND PROPERTY MENISCUS_LAYERS ${name})

    set(include_root ${PROJECT_BINARY_DIR}/include/${name})
    file(MAKE_DIRECTORY ${include_root}/meniscus)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${include_root}/meniscus/${name} SYMBOLIC)
    target_include_directories(meniscus_${name} PUBLIC ${include_root})

    list(TRANSFORM LAYER_USES PREPEND meniscus_)
    target_link_libraries(meniscus_${name} PUBLIC ${LAYER_USES})
    meniscus_precompile(meniscus_${name} ${LAYER_PRECOMPILE})
    meniscus_tests(${name} meniscus_${name} ${LAYER_PRECOMPILE})
endfunction()

# meniscus_compile_lightly(target...) is for code that leaves the hard work to the libraries.
function(meniscus_compile_lightly)
    foreach(target ${ARGN})
        target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
    endforeach()
endfunction()

# meniscus_tests(NAME library [header...]) builds test/*.cpp into one Boost.Test program, with those
# headers precompiled. Test cases labelled "parallel" run a second time on two ranks.
function(meniscus_tests name library)
    file(GLOB sources CONFIGURE_DEPENDS test/*.cpp)
    if(NOT MENISCUS_TESTS OR NOT sources)
        return()
    endif()
    add_executable(test_${name} ${sources})
    set_target_properties(test_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/test)
    target_link_libraries(test_${name} PRIVATE meniscus_testing ${library})
    meniscus_precompile(test_${name} boost/test/unit_test.hpp ${ARGN})
    meniscus_compile_lightly(test_${name})
    add_test(NAME ${name} COMMAND test_${name})

    foreach(source ${sources})
        file(STRINGS ${source} labelled REGEX "label\\(\"parallel\"\\)")
        if(labelled)
            add_test(NAME ${name}OnTwoRanks
                COMMAND ${MPIEXEC_EXECUTABLE} --allow-run-as-root --oversubscribe -n 2
                        $<TARGET_FILE:test_${name}> --run_test=@parallel)
            set_tests_properties(${name}OnTwoRanks PROPERTIES PROCESSORS 2 TIMEOUT 1500)
            break()
        endif()
    endforeach()
endfunction()
