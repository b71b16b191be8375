pru_add_test(spirv pru::spirv)
add_dependencies(test_spirv pru)
