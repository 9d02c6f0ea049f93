find_package(PNG REQUIRED)

tenon_layer(render USES trace LIBRARIES PNG::PNG)
