tenon_layer(mesh USES model)
