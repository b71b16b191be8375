find_package(Boost 1.81 REQUIRED CONFIG COMPONENTS json)
pru_add_library(regress PUBLIC pru::check pru::cosim pru::stimulus
                PRIVATE pru::exact pru::fixed pru::io pru::util Boost::json)
