# scripts/fuzz sets this, with Clang and the sanitizers' flags, in a build tree of its own.
option(PRU_FUZZ "Build the libFuzzer program" OFF)
if(PRU_FUZZ)
  add_executable(pru_fuzz)
  pru_folder_sources(pru_fuzz)
  target_link_libraries(pru_fuzz PRIVATE pru::io pru::capture pru::check pru::explore pru::mutation
                        pru::regress pru::spirv)
  # Linked, but never run.
  target_compile_options(pru_verilated PRIVATE -fno-sanitize=all -O0)
  target_link_options(pru_fuzz PRIVATE -fsanitize=fuzzer)
endif()
