# The manual's links, and the commands of each tutorial.
find_program(PRU_PYTHON3 python3)
if(PRU_PYTHON3)
  set(check ${PRU_PYTHON3} ${PROJECT_SOURCE_DIR}/scripts/check_manual.py)
  add_test(NAME Manual.EveryLinkLeadsSomewhere COMMAND ${check} ${PROJECT_SOURCE_DIR})
  set_tests_properties(Manual.EveryLinkLeadsSomewhere PROPERTIES LABELS manual)
  file(GLOB tutorials CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/tutorials/*.md)
  foreach(page IN LISTS tutorials)
    cmake_path(GET page STEM name)
    add_test(NAME Manual.${name} COMMAND ${check} ${page})
    set_tests_properties(Manual.${name} PROPERTIES LABELS manual TIMEOUT 900 ENVIRONMENT_MODIFICATION
      "PATH=path_list_prepend:$<TARGET_FILE_DIR:pru>;PRU_CACHE=set:${PROJECT_BINARY_DIR}/cache")
  endforeach()
endif()
