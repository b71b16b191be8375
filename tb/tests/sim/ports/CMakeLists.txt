pru_add_test(ports pru::ports pru::foreign pru::check pru::io)
add_dependencies(test_ports pru)
