tenon_test(analyze USES analyze test_support)
