# Each layer may use only those before it.
foreach(layer core geometry mesh field linear fv interface wetting flow io study foam)
    add_subdirectory(${layer})
endforeach()
if(MENISCUS_TESTS)
    add_subdirectory(testing)
endif()
