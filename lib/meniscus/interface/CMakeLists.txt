meniscus_layer(interface USES fv PRECOMPILE meniscus/field/CellField.hpp)
