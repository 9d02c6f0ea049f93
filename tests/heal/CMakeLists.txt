tenon_test(heal USES heal test_support)
