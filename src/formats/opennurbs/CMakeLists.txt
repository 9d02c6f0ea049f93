find_package(ZLIB REQUIRED)

tenon_layer(opennurbs USES model LIBRARIES ZLIB::ZLIB)
