tenon_test(vrml USES api test_support)
