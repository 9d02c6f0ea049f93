tenon_test(base USES model test_support)
