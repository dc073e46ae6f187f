# The main function of every test program, and helpers for its checks.
add_library(meniscus_testing STATIC TestMain.cpp)
target_include_directories(meniscus_testing PUBLIC .)
target_link_libraries(meniscus_testing PUBLIC Boost::unit_test_framework PRIVATE meniscus_mesh)
