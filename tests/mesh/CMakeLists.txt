tenon_test(mesh USES mesh test_support)
