tenon_layer(stl USES model)
