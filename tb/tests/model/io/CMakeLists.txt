find_package(liblzf REQUIRED CONFIG)
find_package(PNG REQUIRED)
pru_add_test(io pru::io liblzf::liblzf PNG::PNG)
add_dependencies(test_io pru)
