tenon_layer(ply USES model)
