find_package(hwy REQUIRED CONFIG)
pru_add_test(fixed pru::exact pru::fixed pru::io pru::tlm hwy::hwy)
