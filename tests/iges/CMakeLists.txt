find_package(ZLIB REQUIRED)

tenon_test(iges USES iges LIBRARIES ZLIB::ZLIB)
