tenon_layer(model USES geom)
