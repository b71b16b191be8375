# A folder with a CMakeLists.txt is one target, made of its .cpp files and those of its subfolders
# that have none.

# Headers are included as "pru/<layer>/<name>.hpp", in the build tree as when installed.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/model ${PROJECT_BINARY_DIR}/include/pru SYMBOLIC)

function(pru_folder_sources target)
  file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp */*.cpp)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    if(NOT folder OR NOT EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
      target_sources(${target} PRIVATE ${source})
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${target}${folder})
    endif()
  endforeach()
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>
                             INTERFACE $<BUILD_INTERFACE:${pru_forwarding_dir}>
                             PRIVATE ${PROJECT_SOURCE_DIR})
  # Fused multiply-adds would make a seed's scenes differ between machines.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off
                         -fno-semantic-interposition $<$<BOOL:${PRU_WERROR}>:-Werror>)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${PRU_UNITY} UNITY_BUILD_MODE GROUP)
  pru_instrument(${target})
endfunction()

# pru_add_library(NAME [PUBLIC libraries...] [PRIVATE libraries...]) makes pru_NAME and pru::NAME.
function(pru_add_library name)
  add_library(pru_${name} STATIC)
  add_library(pru::${name} ALIAS pru_${name})
  pru_folder_sources(pru_${name})
  target_link_libraries(pru_${name} PRIVATE fmt::fmt ${ARGN})
endfunction()

# pru_add_test(NAME libraries...) makes the GoogleTest program test_NAME, with the CTest label NAME.
function(pru_add_test name)
  add_executable(test_${name})
  pru_folder_sources(test_${name})
  target_compile_options(test_${name} PRIVATE $<$<NOT:$<BOOL:${PRU_SANITIZE}>>:-O1>)
  target_link_libraries(test_${name} PRIVATE pru_test_support fmt::fmt ${ARGN})
  gtest_discover_tests(test_${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                       PROPERTIES LABELS ${name} TIMEOUT 600)
endfunction()

# pru_add_python_tests(LABEL) makes a test of each test_*.py here. They are skipped if there is no
# PRU_PYTHON.
function(pru_add_python_tests label)
  file(GLOB files CONFIGURE_DEPENDS test_*.py)
  foreach(file IN LISTS files)
    cmake_path(GET file STEM name)
    string(REPLACE test_ ${label}. name ${name})
    if(PRU_PYTHON)
      add_test(NAME ${name} COMMAND ${PRU_PYTHON} -B -m pytest -q -p no:cacheprovider ${file})
    else()
      add_test(NAME ${name} COMMAND sh -c "exit 77")
    endif()
    cmake_path(GET PRU_PYTHON PARENT_PATH programs)
    set(changes PYTHONPATH=set:${PROJECT_BINARY_DIR}/site PATH=path_list_prepend:${programs}
                PATH=path_list_prepend:${PROJECT_BINARY_DIR}/bin PYTHONDONTWRITEBYTECODE=set:1)
    set_tests_properties(${name} PROPERTIES LABELS ${label} TIMEOUT 900 SKIP_RETURN_CODE 77
                         ENVIRONMENT_MODIFICATION "${changes}")
  endforeach()
endfunction()

# Adds the nearest folders below the current one that have a CMakeLists.txt, but for those named.
function(pru_add_subfolders)
  file(GLOB lists CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
       */CMakeLists.txt */*/CMakeLists.txt)
  foreach(list IN LISTS lists)
    cmake_path(GET list PARENT_PATH folder)
    cmake_path(GET folder PARENT_PATH parent)
    string(REGEX REPLACE "/.*" "" top ${folder})
    if(NOT top IN_LIST ARGN AND NOT "${parent}/CMakeLists.txt" IN_LIST lists)
      add_subdirectory(${folder})
    endif()
  endforeach()
endfunction()
