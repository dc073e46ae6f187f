meniscus_layer(solvers USES study)
