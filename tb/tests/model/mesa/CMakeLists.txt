if(TARGET pru::mesa)
  pru_add_test(mesa pru::mesa pru::api pru::fixed pru::exact)
endif()
