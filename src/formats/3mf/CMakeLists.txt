find_package(EXPAT REQUIRED)
find_package(ZLIB REQUIRED)
find_library(MINIZIP minizip REQUIRED)
tenon_layer(3mf USES model LIBRARIES ${MINIZIP} ZLIB::ZLIB EXPAT::EXPAT)
