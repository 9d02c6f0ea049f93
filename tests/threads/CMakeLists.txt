tenon_test(threads USES fuzzing)
