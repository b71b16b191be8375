pru_add_test(foreign pru::foreign pru::check pru::io)
add_dependencies(test_foreign pru)

# The example's own tests, through pru_add_design.
add_subdirectory(${PROJECT_SOURCE_DIR}/tb/examples/tiny_raster example)
