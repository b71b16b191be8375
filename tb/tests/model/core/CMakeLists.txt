pru_add_test(core pru::core)
