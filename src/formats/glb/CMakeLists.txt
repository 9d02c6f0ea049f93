find_path(TINYGLTF_INCLUDE_DIR tiny_gltf.h REQUIRED)
find_package(nlohmann_json REQUIRED)

tenon_layer(glb USES model LIBRARIES nlohmann_json::nlohmann_json)
target_include_directories(tenon_glb SYSTEM PUBLIC ${TINYGLTF_INCLUDE_DIR})
target_compile_definitions(tenon_glb PUBLIC TINYGLTF_NO_STB_IMAGE TINYGLTF_NO_STB_IMAGE_WRITE)
# It is another project's code: not for export, and not held to the checks of undefined behaviour.
set_source_files_properties(tiny_gltf.cpp PROPERTIES COMPILE_OPTIONS "-fvisibility=hidden;-fno-sanitize=undefined")
