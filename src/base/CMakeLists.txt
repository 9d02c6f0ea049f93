find_package(ZLIB REQUIRED)

tenon_layer(base LIBRARIES TBB::tbb ZLIB::ZLIB)
