find_package(Boost 1.81 REQUIRED CONFIG)
pru_add_test(exact pru::exact pru::fixed Boost::headers)
