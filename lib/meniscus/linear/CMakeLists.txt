meniscus_layer(linear USES field PRECOMPILE meniscus/field/CellField.hpp)
target_link_libraries(meniscus_linear PRIVATE PkgConfig::PETSC MPI::MPI_CXX ${CMAKE_DL_LIBS})

# Trilinos's own package would link every one of its libraries, and slow each start.
find_path(TRILINOS_HEADERS AztecOO.h PATH_SUFFIXES trilinos REQUIRED)
target_include_directories(meniscus_linear SYSTEM PRIVATE ${TRILINOS_HEADERS})
foreach(part amesos ml aztecoo epetra teuchosparameterlist teuchoscore)
    find_library(TRILINOS_${part} NAMES trilinos_${part} ${part} REQUIRED)
    target_link_libraries(meniscus_linear PRIVATE ${TRILINOS_${part}})
endforeach()

find_path(METIS_HEADERS metis.h REQUIRED)
find_library(METIS_LIBRARY metis REQUIRED)
target_include_directories(meniscus_linear SYSTEM PRIVATE ${METIS_HEADERS})
target_link_libraries(meniscus_linear PRIVATE ${METIS_LIBRARY})
