meniscus_layer(io USES flow)
target_link_libraries(meniscus_io PRIVATE VTK::CommonDataModel VTK::IOXML nlohmann_json::nlohmann_json)
