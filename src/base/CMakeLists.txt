find_package(ZLIB REQUIRED)

tenon_layer(base LIBRARIES TBB::tbb ZLIB::ZLIB)

# For std::string::resize_and_overwrite, which it can do without.
set_source_files_properties(input.cpp PROPERTIES COMPILE_OPTIONS -std=c++2b)
