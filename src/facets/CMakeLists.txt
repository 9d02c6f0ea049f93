find_package(Eigen3 REQUIRED)

tenon_layer(facets USES analyze model mesh LIBRARIES Eigen3::Eigen)
