# All install rules. share/pru mirrors the source tree, so that one path finds a file in either.
include(CMakePackageConfigHelpers)

set(data_dir ${CMAKE_INSTALL_DATADIR}/pru)
set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/pru)
set(made ${PROJECT_BINARY_DIR}/package)

# The command and the C API need no other package's CMake files, so they are exported apart.
set(model_libraries core exact fixed tlm api io check)
set(platform_libraries platform dut verilated util)
foreach(name IN LISTS model_libraries platform_libraries ITEMS systemc c)
  set_target_properties(pru_${name} PROPERTIES EXPORT_NAME ${name})
endforeach()
install(TARGETS pru pru_c EXPORT pruTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
foreach(name IN LISTS model_libraries ITEMS systemc)
  install(TARGETS pru_${name} EXPORT pruModelTargets
          INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
endforeach()
foreach(name IN LISTS platform_libraries)
  install(TARGETS pru_${name} EXPORT pruModelTargets INCLUDES DESTINATION ${data_dir})
endforeach()
install(EXPORT pruTargets NAMESPACE pru:: DESTINATION ${config_dir})
install(EXPORT pruModelTargets NAMESPACE pru:: DESTINATION ${config_dir})

foreach(file IN LISTS pru_installed_headers)
  cmake_path(GET file PARENT_PATH folder)
  string(REGEX REPLACE "^model" ${CMAKE_INSTALL_INCLUDEDIR}/pru folder ${folder})
  string(REGEX REPLACE "^tb" ${data_dir}/tb folder ${folder})
  install(FILES ${file} DESTINATION ${folder})
endforeach()
install(DIRECTORY ${pru_forwarding_dir}/pru TYPE INCLUDE)
install(DIRECTORY ${pru_forwarding_dir}/tb DESTINATION ${data_dir})

install(DIRECTORY rtl DESTINATION ${data_dir})
install(FILES model/core/beats.hpp DESTINATION ${data_dir}/model/core)
install(FILES model/c/pru_dpi_pkg.sv DESTINATION ${data_dir}/model/c)
install(DIRECTORY tb/verify/regress DESTINATION ${data_dir}/tb/verify FILES_MATCHING PATTERN *.sv)
install(DIRECTORY tb/examples DESTINATION ${data_dir}/tb USE_SOURCE_PERMISSIONS)
while(pru_second_data_paths)
  list(POP_FRONT pru_second_data_paths first second)
  cmake_path(GET second PARENT_PATH folder)
  if(IS_DIRECTORY ${PROJECT_SOURCE_DIR}/${first})
    install(DIRECTORY ${first}/ DESTINATION ${data_dir}/${second})
  else()
    install(FILES ${first} DESTINATION ${data_dir}/${folder})
  endif()
endwhile()
# What `pru mutate`, `pru explore` and `pru export` read.
install(FILES LICENSE DESTINATION ${data_dir})
install(FILES tb/verify/mutation/equivalent.txt DESTINATION ${data_dir}/tb/verify/mutation)
install(PROGRAMS scripts/synthesize DESTINATION ${data_dir}/scripts)
install(FILES scripts/setup.sh scripts/packages.txt DESTINATION ${data_dir}/scripts)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)

# The program writes these itself.
if(NOT CMAKE_CROSSCOMPILING)
  install(FILES ${PROJECT_BINARY_DIR}/share/man/man1/pru.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${PROJECT_BINARY_DIR}/share/bash-completion/completions/pru
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
  install(FILES ${PROJECT_BINARY_DIR}/include/pru_registers.h TYPE INCLUDE)
endif()

configure_package_config_file(${CMAKE_CURRENT_LIST_DIR}/pruConfig.cmake.in ${made}/pruConfig.cmake
                              INSTALL_DESTINATION ${config_dir} PATH_VARS data_dir)
write_basic_package_version_file(${made}/pruConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${made}/pruConfig.cmake ${made}/pruConfigVersion.cmake
              ${CMAKE_CURRENT_LIST_DIR}/PruDesign.cmake DESTINATION ${config_dir})

# Its paths are relative to itself, so that an installation can be moved.
function(pru_install_pc pc_name pc_description pc_requires pc_cflags pc_libs)
  set(prefix ${CMAKE_INSTALL_PREFIX})
  file(RELATIVE_PATH prefix_from_pc ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${prefix})
  string(REGEX REPLACE "/$" "" prefix_from_pc ${prefix_from_pc})
  file(RELATIVE_PATH lib_from_prefix ${prefix} ${CMAKE_INSTALL_FULL_LIBDIR})
  file(RELATIVE_PATH include_from_prefix ${prefix} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  file(RELATIVE_PATH data_from_prefix ${prefix} ${CMAKE_INSTALL_FULL_DATADIR}/pru)
  configure_file(${CMAKE_CURRENT_FUNCTION_LIST_DIR}/pru.pc.in ${made}/${pc_name}.pc @ONLY)
  install(FILES ${made}/${pc_name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

pru_install_pc(pru "The C API of pru's model" "" "" "-lpru")
pru_install_pc(pru-model "The C++20 libraries of pru's model" "fmt libpng liblzf libhwy systemc"
               "-DSC_CPLUSPLUS=${PRU_SC_CPLUSPLUS}"
               "-lpru_check -lpru_io -lpru_api -lpru_tlm -lpru_fixed -lpru_exact -lpru_core \
-lboost_json -ldl")

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_CONTACT "The pru project")
  set(CPACK_PACKAGE_DESCRIPTION "Synthesizable SystemVerilog that draws points as OpenGL and Vulkan
define them, a SystemC model of it, and a bench that holds any RTL to either.")
  set(CPACK_SOURCE_IGNORE_FILES "/[.]git/" "/build/")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # Designs are Verilated and compiled at run time; FST waves need zlib's header.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "verilator (>= 5.006), g++ (>= 4:12), make, zlib1g-dev")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
      "libfmt-dev, libsystemc-dev, libboost-json1.81-dev, libpng-dev, liblzf-dev, libhwy-dev, \
pkg-config")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "apitrace, cmake, gtkwave, iverilog, yosys")
  include(CPack)
endif()
