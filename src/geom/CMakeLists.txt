find_package(Eigen3 REQUIRED)
tenon_layer(geom USES base LIBRARIES Eigen3::Eigen)
