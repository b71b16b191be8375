pru_add_library(foreign PUBLIC pru::exact pru::regress PRIVATE pru::check)
