pru_add_python_tests(flows)
