find_package(Boost 1.81 REQUIRED CONFIG COMPONENTS json)
pru_add_library(netlist PUBLIC pru::core Boost::headers PRIVATE pru::util Boost::json)
