pru_add_library(mutation PUBLIC pru::core pru::regress PRIVATE pru::io pru::util)
