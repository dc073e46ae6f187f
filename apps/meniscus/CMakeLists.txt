add_executable(meniscus main.cpp ListCommand.cpp RunCommand.cpp)
target_link_libraries(meniscus PRIVATE meniscus_solvers CLI11::CLI11)
