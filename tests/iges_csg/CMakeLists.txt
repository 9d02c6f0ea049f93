tenon_test(iges_csg USES api test_support)
target_sources(iges_csg_test PRIVATE ../iges/sample.cpp)
