meniscus_layer(field USES mesh)
