tenon_layer(heal USES facets model trace)
