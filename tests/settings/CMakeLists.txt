tenon_test(settings USES api test_support)
target_sources(settings_test PRIVATE ../iges/sample.cpp)
target_compile_definitions(settings_test PRIVATE DOCS_FOLDER="${PROJECT_SOURCE_DIR}/docs")
