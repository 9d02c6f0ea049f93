tenon_test(brlcad USES brlcad LIBRARIES tenon_test_support)
