pru_add_library(cosim PUBLIC pru::core pru::dut PRIVATE pru::tlm)
