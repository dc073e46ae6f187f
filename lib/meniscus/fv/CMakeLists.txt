meniscus_layer(fv USES linear PRECOMPILE meniscus/field/CellField.hpp)
