# PRU_SANITIZE and PRU_COVERAGE. The code that Verilator writes is left as it is: it is not ours, and
# would take minutes longer to compile.
set(pru_model_dir ${PROJECT_SOURCE_DIR}/model)
set(pru_sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
if(PRU_SANITIZE)
  add_link_options(${pru_sanitizers})
endif()
if(PRU_COVERAGE)
  add_link_options(--coverage)
endif()

function(pru_instrument target)
  if(PRU_SANITIZE)
    # With sanitizers GCC sees overflows and uninitialized values that are not there.
    target_compile_options(${target} PRIVATE ${pru_sanitizers} -fno-omit-frame-pointer -Wno-error)
    target_compile_definitions(${target} PRIVATE PRU_SANITIZE _GLIBCXX_ASSERTIONS)
    # Most of the time goes on compiling, except in the model.
    cmake_path(IS_PREFIX pru_model_dir ${CMAKE_CURRENT_SOURCE_DIR} in_model)
    if(NOT in_model)
      target_compile_options(${target} PRIVATE -O0)
    endif()
  endif()
  if(PRU_COVERAGE)
    # In every target, since the model's inline functions are compiled where they are used.
    target_compile_options(${target} PRIVATE --coverage
                           "-fprofile-filter-files=(model|include/pru)/[a-z/]+/[^/]+$")
  endif()
endfunction()
