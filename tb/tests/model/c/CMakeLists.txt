pru_add_test(c pru::c pru::fixed)

enable_language(C)
add_executable(c_user user.c)
set_target_properties(c_user PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
target_compile_options(c_user PRIVATE -Wall -Wextra -Wpedantic -Werror)
target_link_libraries(c_user PRIVATE pru::c)
add_dependencies(test_c c_user)
target_compile_definitions(test_c PRIVATE PRU_LIBRARY="$<TARGET_FILE:pru_c>"
                           PRU_C_USER="$<TARGET_FILE:c_user>")
