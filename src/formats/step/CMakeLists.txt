tenon_layer(step USES kernel)
