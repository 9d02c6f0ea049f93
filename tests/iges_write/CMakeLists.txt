tenon_test(iges_write USES iges heal analyze LIBRARIES tenon_test_support bracket)
target_compile_definitions(iges_write_test PRIVATE EXAMPLES_FOLDER="${PROJECT_SOURCE_DIR}/examples")
