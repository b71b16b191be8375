pru_add_test(platform pru::platform pru::tlm)
add_subdirectory(${PROJECT_SOURCE_DIR}/tb/examples/platform example)
add_subdirectory(shared_main)
add_dependencies(test_platform platform_example platform_shared_main)
target_compile_definitions(test_platform PRIVATE PRU_EXAMPLE="$<TARGET_FILE:platform_example>"
                           PRU_SHARED_MAIN="$<TARGET_FILE:platform_shared_main>")
target_compile_definitions(test_platform PRIVATE SC_INCLUDE_DYNAMIC_PROCESSES)
