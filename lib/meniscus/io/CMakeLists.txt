meniscus_layer(io USES flow PRECOMPILE meniscus/field/CellField.hpp)
target_link_libraries(meniscus_io PUBLIC nlohmann_json::nlohmann_json PRIVATE VTK::CommonDataModel VTK::IOXML ZLIB::ZLIB)

# The HDF5 that deal.II and PETSc load. Only two files see its headers and MPI's.
pkg_search_module(PARALLEL_HDF5 REQUIRED hdf5-openmpi>=1.10.7 hdf5>=1.10.7)
target_link_libraries(meniscus_io PRIVATE ${PARALLEL_HDF5_LINK_LIBRARIES} ${MPI_C_LIBRARIES})
set_source_files_properties(CheckpointHdf5.cpp Deliveries.cpp PROPERTIES
    INCLUDE_DIRECTORIES "${PARALLEL_HDF5_INCLUDE_DIRS};${MPI_C_INCLUDE_DIRS}"
    COMPILE_DEFINITIONS "${MPI_CXX_COMPILE_DEFINITIONS}")
