# A project that fetches Meniscus, for validation/Allpackage.
cmake_minimum_required(VERSION 3.22)
project(Fetching CXX)

include(FetchContent)
FetchContent_Declare(Meniscus GIT_REPOSITORY ${MENISCUS_URL} GIT_TAG ${MENISCUS_TAG})
FetchContent_MakeAvailable(Meniscus)

add_executable(scalarTransport scalarTransport.cpp)
target_link_libraries(scalarTransport PRIVATE Meniscus::meniscus)
