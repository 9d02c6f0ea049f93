tenon_layer(comparison USES analyze mesh trace)
