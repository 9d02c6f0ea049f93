tenon_layer(analyze USES model trace)
