find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

tenon_layer(cli LIBRARIES tenon::tenon CLI11::CLI11 nlohmann_json::nlohmann_json)

# These two spend a long time in the optimiser, and next to none running.
set_source_files_properties(arguments.cpp json.cpp PROPERTIES COMPILE_OPTIONS -O0)

add_executable(tenon $<TARGET_OBJECTS:tenon_cli>)
target_link_libraries(tenon PRIVATE tenon::tenon)
set_target_properties(tenon PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} LINKER_LANGUAGE CXX)
