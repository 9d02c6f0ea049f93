tenon_layer(kernel USES model LIBRARIES ${CMAKE_DL_LIBS})
