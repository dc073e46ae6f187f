add_subdirectory(solvers)
add_subdirectory(meniscus)
add_subdirectory(package)
