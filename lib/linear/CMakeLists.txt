meniscus_layer(linear USES field)
target_link_libraries(meniscus_linear PRIVATE PkgConfig::PETSC MPI::MPI_CXX)
