find_package(verilator 5 REQUIRED HINTS $ENV{VERILATOR_ROOT})
find_package(Threads REQUIRED)

# The default configuration, built for speed with the flags of the model that it is compared with.
# Verilator's own CMake function cannot take a path with a space, and runs when CMake does.
file(GLOB_RECURSE rtl_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/rtl/*)
set(verilated ${CMAKE_CURRENT_BINARY_DIR}/verilated)
add_custom_command(
  OUTPUT ${verilated}/Vpru.h ${verilated}/rtl_digest.h ${verilated}/fast.cpp ${verilated}/slow.cpp
  COMMAND ${CMAKE_COMMAND} -DVERILATOR=${VERILATOR_BIN} -DOUT=${verilated}
          -P ${PROJECT_SOURCE_DIR}/scripts/cmake/Verilate.cmake
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/rtl
  DEPENDS ${rtl_files} ${PROJECT_SOURCE_DIR}/scripts/cmake/Verilate.cmake
  COMMENT "Verilating the RTL"
  VERBATIM)
add_library(pru_verilated STATIC ${verilated}/Vpru.h ${verilated}/fast.cpp ${verilated}/slow.cpp
            ${VERILATOR_ROOT}/include/verilated.cpp ${VERILATOR_ROOT}/include/verilated_threads.cpp)
target_include_directories(pru_verilated SYSTEM PUBLIC $<BUILD_INTERFACE:${verilated}>
                           $<BUILD_INTERFACE:${VERILATOR_ROOT}/include>
                           $<BUILD_INTERFACE:${VERILATOR_ROOT}/include/vltstd>)
target_compile_definitions(pru_verilated PUBLIC VM_TRACE=0 VM_COVERAGE=0)
target_compile_options(pru_verilated PRIVATE -fno-semantic-interposition)
set_source_files_properties(${verilated}/slow.cpp PROPERTIES COMPILE_OPTIONS -O0)
# Clang leaves a call to libatomic in the runtime of Verilator.
target_link_libraries(pru_verilated PUBLIC Threads::Threads $<$<CXX_COMPILER_ID:Clang>:atomic>)

pru_add_library(dut PUBLIC pru::core PRIVATE pru::fixed pru::util pru_verilated ${CMAKE_DL_LIBS})
file(RELATIVE_PATH data_from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/pru)
target_compile_definitions(pru_dut PRIVATE PRU_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                           PRU_DATA_FROM_PROGRAM="${data_from_program}"
                           PRU_GNU_COMPILER="$<$<CXX_COMPILER_ID:GNU>:${CMAKE_CXX_COMPILER}>")
