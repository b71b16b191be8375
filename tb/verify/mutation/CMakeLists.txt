pru_add_library(mutation PUBLIC pru::check pru::core pru::regress
                PRIVATE pru::foreign pru::io pru::netlist pru::util)
