tenon_test(base USES model)
