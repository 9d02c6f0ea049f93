find_package(FastFloat REQUIRED)

tenon_layer(iges USES model LIBRARIES FastFloat::fast_float)
