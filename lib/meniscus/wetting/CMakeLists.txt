meniscus_layer(wetting USES interface PRECOMPILE meniscus/field/CellField.hpp)
