# What BRL-CAD has no kind for is rebuilt as faces (heal), as facets (mesh) or as cells found by rays (trace).
tenon_layer(brlcad USES model opennurbs heal mesh trace)
