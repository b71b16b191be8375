# Built by scripts/bench, and for the tests. Mesa is one of the things that it measures against.
find_package(Boost 1.81 REQUIRED CONFIG COMPONENTS json)
if(TARGET pru::mesa)
  add_executable(pru_bench)
  pru_folder_sources(pru_bench)
  target_link_libraries(pru_bench PRIVATE pru::cli pru::cosim pru::tlm pru::mesa Boost::json fmt::fmt)
  target_compile_definitions(pru_bench PRIVATE PRU_PROGRAM="$<TARGET_FILE:pru>"
                             PRU_PYTHON="${PRU_PYTHON}" PRU_PYTHON_SITE="${PROJECT_BINARY_DIR}/site"
                             PRU_DRAW_SCRIPT="${CMAKE_CURRENT_SOURCE_DIR}/draw.py")
  add_dependencies(pru_bench pru pru_c)
  # The bounds on cycles are checked; speeds are only printed.
  add_test(NAME Bench.ThroughputAndCycleErrorMeetTheirTargets
           COMMAND pru_bench --only engines --cycles 20000 --repeats 1)
  set_tests_properties(Bench.ThroughputAndCycleErrorMeetTheirTargets PROPERTIES LABELS benchmarks)
endif()
# Any header of this unit may be the first to include gl.h.
target_compile_definitions(pru_bench PRIVATE GL_GLEXT_PROTOTYPES=)
