pru_add_library(exact PUBLIC pru::core)

# A program that links only pru::exact may use the verdicts too.
target_link_libraries(pru_exact INTERFACE $<LINK_ONLY:pru::check>)
