meniscus_layer(geometry USES core)
