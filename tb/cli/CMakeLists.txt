find_package(Boost 1.81 REQUIRED CONFIG COMPONENTS program_options)
pru_add_library(cli PUBLIC pru::capture pru::core pru::io pru::util PRIVATE
  Boost::program_options
  pru::check
  pru::cosim
  pru::exact
  pru::explore
  pru::fixed
  pru::mutation
  pru::ports
  pru::regress
  pru::foreign
  pru::tlm
  pru::spirv
  pru::vectors
)
add_subdirectory(main)
