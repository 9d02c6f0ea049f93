tenon_test(api USES api test_support)
