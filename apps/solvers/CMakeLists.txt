meniscus_layer(solvers USES io)
