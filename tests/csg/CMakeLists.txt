tenon_test(csg USES analyze mesh test_support)
