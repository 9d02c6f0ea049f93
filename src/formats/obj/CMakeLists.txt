tenon_layer(obj USES model)
