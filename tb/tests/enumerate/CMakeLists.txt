# scripts/prove runs this.
add_executable(pru_enumerate)
pru_folder_sources(pru_enumerate)
target_link_libraries(pru_enumerate PRIVATE pru::fixed pru::netlist fmt::fmt)
