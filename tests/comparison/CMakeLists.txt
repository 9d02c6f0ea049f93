tenon_test(comparison USES api test_support)
target_sources(comparison_test PRIVATE ../csg/trees.cpp)
