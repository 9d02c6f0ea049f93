tenon_test(iges_model USES api test_support)
target_sources(iges_model_test PRIVATE ../iges/sample.cpp)
