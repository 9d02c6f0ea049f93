find_package(nlohmann_json REQUIRED)

tenon_test(page USES api test_support LIBRARIES nlohmann_json::nlohmann_json)
