pru_add_test(mutation pru::mutation)
add_dependencies(test_mutation pru)
