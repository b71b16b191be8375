pru_add_library(ports PUBLIC pru::check pru::dut PRIVATE pru::exact pru::io pru::util)
