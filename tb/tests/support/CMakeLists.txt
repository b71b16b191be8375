# An object library, so that its main() always wins over the one in libsystemc, which runs no test.
add_library(pru_test_support OBJECT)
pru_folder_sources(pru_test_support)
target_link_libraries(pru_test_support PUBLIC pru::core pru::stimulus pru::util GTest::gmock GTest::gtest)
target_compile_definitions(pru_test_support PRIVATE PRU_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                           PRU_TEST_DATA="${PRU_TEST_DATA}"
                           PRU_PROGRAM="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/pru")
set_source_files_properties(main.cpp PROPERTIES COMPILE_DEFINITIONS
                            PRU_TEST_CACHE="${PROJECT_BINARY_DIR}/cache")

add_subdirectory(mesa)
