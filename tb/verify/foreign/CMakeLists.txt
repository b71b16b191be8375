pru_add_library(foreign PUBLIC pru::exact pru::ports pru::regress PRIVATE pru::check)
