find_package(verilator 5 REQUIRED HINTS $ENV{VERILATOR_ROOT})

file(GLOB_RECURSE rtl_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/rtl/*)
file(GLOB wrappers CONFIGURE_DEPENDS *.sv)
set(verilated ${CMAKE_CURRENT_BINARY_DIR}/verilated)
add_custom_command(
  OUTPUT ${verilated}/Vunits.h ${verilated}/fast.cpp ${verilated}/slow.cpp
  COMMAND ${CMAKE_COMMAND} -DVERILATOR=${VERILATOR_BIN} -DOUT=${verilated} -DTOP=units
          "-DMORE=-Wno-WIDTH;-Wno-WIDTHCONCAT;${wrappers}"
          -P ${PROJECT_SOURCE_DIR}/scripts/cmake/Verilate.cmake
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/rtl
  DEPENDS ${rtl_files} ${wrappers} ${PROJECT_SOURCE_DIR}/scripts/cmake/Verilate.cmake
  COMMENT "Verilating the arithmetic units"
  VERBATIM)
add_library(pru_verilated_units STATIC ${verilated}/Vunits.h ${verilated}/fast.cpp
            ${verilated}/slow.cpp)
target_include_directories(pru_verilated_units SYSTEM PUBLIC ${verilated})
target_link_libraries(pru_verilated_units PUBLIC pru_verilated)
set_source_files_properties(${verilated}/fast.cpp PROPERTIES COMPILE_OPTIONS -O1)
set_source_files_properties(${verilated}/slow.cpp PROPERTIES COMPILE_OPTIONS -O0)

pru_add_test(rtl pru_verilated_units pru::fixed pru::exact)
