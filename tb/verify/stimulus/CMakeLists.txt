pru_add_library(stimulus PUBLIC pru::core)
