pru_add_library(stimulus PUBLIC pru::check pru::ports)
