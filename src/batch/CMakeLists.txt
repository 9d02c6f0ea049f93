find_package(nlohmann_json REQUIRED)

tenon_layer(batch USES base LIBRARIES nlohmann_json::nlohmann_json)

# It spends a long time in the optimiser, and next to none running.
set_source_files_properties(record.cpp PROPERTIES COMPILE_OPTIONS -O0)
