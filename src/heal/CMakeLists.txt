tenon_layer(heal USES model trace)
