pru_add_library(platform PUBLIC pru::tlm pru::dut)
target_include_directories(pru_platform INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
