pru_add_test(cli pru::cli)
add_dependencies(test_cli pru)

add_test(NAME Generated.HeadersAndTablesAreCurrent
         COMMAND ${PROJECT_SOURCE_DIR}/scripts/generate --check $<TARGET_FILE:pru>)
set_tests_properties(Generated.HeadersAndTablesAreCurrent PROPERTIES LABELS cli)
