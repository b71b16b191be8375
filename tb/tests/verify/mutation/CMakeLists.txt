pru_add_test(mutation pru::mutation pru::netlist)
add_dependencies(test_mutation pru)
