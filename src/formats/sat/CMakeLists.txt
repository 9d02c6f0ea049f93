find_package(FastFloat REQUIRED)

tenon_layer(sat USES model LIBRARIES FastFloat::fast_float)
