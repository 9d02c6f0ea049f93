tenon_test(opennurbs USES 3dm heal analyze LIBRARIES tenon_test_support)
target_compile_definitions(opennurbs_test PRIVATE SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")
