tenon_test(sat USES sat heal facets mesh analyze LIBRARIES tenon_test_support)
target_compile_definitions(sat_test PRIVATE SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")
