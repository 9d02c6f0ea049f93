tenon_test(trace USES trace test_support)
