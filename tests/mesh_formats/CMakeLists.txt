find_library(MINIZIP minizip REQUIRED)
tenon_test(mesh_formats USES stl obj ply 3mf glb LIBRARIES ${MINIZIP})
