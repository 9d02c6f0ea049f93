find_package(TinyGLTF REQUIRED)
tenon_layer(glb USES model LIBRARIES TinyGLTF::TinyGLTF)
