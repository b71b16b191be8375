# What works alike whether pru was found or fetched. The programs are written against the release,
# and must stay as they are.
enable_testing()

add_executable(use_c_api ../use_c_api.c)
target_link_libraries(use_c_api PRIVATE pru::c)
add_test(NAME c_api COMMAND use_c_api)

add_executable(use_model ../use_model.cpp)
target_link_libraries(use_model PRIVATE pru::exact pru::io pru::tlm)
add_test(NAME model COMMAND use_model ${PRU_DATA_DIR}/tb/scenes/smooth.scene)

add_executable(use_verdicts ../use_verdicts.cpp)
target_link_libraries(use_verdicts PRIVATE pru::exact)
add_test(NAME verdicts COMMAND use_verdicts)

add_executable(use_platform ../use_platform.cpp)
target_link_libraries(use_platform PRIVATE pru::platform)
add_test(NAME platform COMMAND use_platform)

add_test(NAME cosim COMMAND pru::pru cosim ${PRU_DATA_DIR}/tb/scenes/smooth.scene)
foreach(variable PRU_RTL_FILE_LIST PRU_DPI_PACKAGE)
  if(NOT EXISTS "${${variable}}")
    message(FATAL_ERROR "${variable} is '${${variable}}', which does not exist")
  endif()
endforeach()
