find_package(FastFloat REQUIRED)

tenon_layer(sat USES model mesh LIBRARIES FastFloat::fast_float)
