meniscus_layer(foam USES geometry)
