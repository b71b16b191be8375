find_package(Boost 1.81 REQUIRED CONFIG COMPONENTS json)
pru_add_test(cosim pru::cosim pru::exact pru::tlm pru::io pru::util Boost::json)
add_dependencies(test_cosim pru)
