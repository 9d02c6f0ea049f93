tenon_layer(iges USES model)
