pru_add_test(api pru::io pru::exact)
