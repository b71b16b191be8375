pru_add_test(regress pru::regress pru::fixed pru::io)
add_dependencies(test_regress pru)
