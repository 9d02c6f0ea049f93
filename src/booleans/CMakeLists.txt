tenon_layer(booleans USES heal kernel trace)
