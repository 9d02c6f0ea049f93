find_package(nlohmann_json REQUIRED)

tenon_test(cli USES api cli test_support LIBRARIES nlohmann_json::nlohmann_json)
add_dependencies(cli_test tenon)
target_compile_definitions(cli_test PRIVATE TENON_COMMAND="$<TARGET_FILE:tenon>")
set_property(SOURCE shell_test.cpp PROPERTY COMPILE_DEFINITIONS TENON_SOURCE="${PROJECT_SOURCE_DIR}")
