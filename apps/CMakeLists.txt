add_subdirectory(solvers)
add_subdirectory(meniscus)
