find_package(FastFloat REQUIRED)

tenon_layer(api USES analyze booleans comparison facets heal mesh page render trace iges brlcad sat step stl obj ply 3mf 3dm glb vrml LIBRARIES FastFloat::fast_float)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS TENON_VERSION="${PROJECT_VERSION}")

# What a program links: all the code, but only the public headers.
add_library(tenon_library INTERFACE)
add_library(tenon::tenon ALIAS tenon_library)
target_include_directories(tenon_library INTERFACE ${PROJECT_SOURCE_DIR}/include)
target_compile_features(tenon_library INTERFACE cxx_std_20)
target_link_libraries(tenon_library INTERFACE $<LINK_ONLY:tenon_api>)
