find_package(FastFloat REQUIRED)

tenon_layer(vrml USES model LIBRARIES FastFloat::fast_float)
