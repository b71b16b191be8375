pru_add_test(coverage)
