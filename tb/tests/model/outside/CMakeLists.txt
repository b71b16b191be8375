pru_add_test(outside pru::io)
add_dependencies(test_outside pru)

# Mesa chooses its driver once in a process, so each is a run of this program. A build that lacks
# a driver's library still has the program, and its tests are skipped.
add_subdirectory(painter)
add_dependencies(test_outside pru_painter)
target_compile_definitions(test_outside PRIVATE PRU_PAINTER="$<TARGET_FILE:pru_painter>")
