meniscus_layer(flow USES wetting run)
target_link_libraries(meniscus_flow PRIVATE Eigen3::Eigen)
