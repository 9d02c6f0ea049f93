tenon_test(facets USES api test_support)
