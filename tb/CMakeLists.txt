pru_add_subfolders(examples tests)

# Two tools under tests/ need no GoogleTest, and their scripts build them without the tests.
add_subdirectory(tests/coverage/count_rtl)
add_subdirectory(tests/fuzz)
if(PRU_TESTS)
  add_subdirectory(tests)
endif()
