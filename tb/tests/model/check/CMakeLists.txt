pru_add_test(check pru::check pru::fixed)
add_dependencies(test_check pru)
