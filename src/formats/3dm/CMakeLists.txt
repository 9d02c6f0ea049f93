tenon_layer(3dm USES opennurbs)
