include(${PROJECT_SOURCE_DIR}/scripts/cmake/SystemC.cmake)
pru_add_library(tlm PUBLIC pru::fixed pru_systemc PRIVATE ${CMAKE_DL_LIBS})
