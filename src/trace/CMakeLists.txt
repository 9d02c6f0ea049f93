find_package(hwy REQUIRED)

tenon_layer(trace USES model LIBRARIES hwy::hwy)
