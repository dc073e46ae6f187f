meniscus_layer(flow USES wetting run PRECOMPILE meniscus/field/CellField.hpp)
target_link_libraries(meniscus_flow PRIVATE Eigen3::Eigen)
