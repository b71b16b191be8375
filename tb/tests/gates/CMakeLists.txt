# scripts/prove runs this.
add_executable(pru_gates)
pru_folder_sources(pru_gates)
target_link_libraries(pru_gates PRIVATE pru::fixed pru::netlist fmt::fmt)
