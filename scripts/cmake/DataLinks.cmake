# Makes pru_data_links, a folder of links that stands for an installation's share/pru.
set(pru_data_links ${PROJECT_BINARY_DIR}/data)

# Pairs: a file or folder of the source tree, and a second path at which share/pru has it.
set(pru_second_data_paths
    tb/examples/scenes tb/scenes
    tb/verify/regress/pru_assertions.sv tb/regress/pru_assertions.sv
    tb/verify/mutation/equivalent.txt tb/mutation/equivalent.txt)

function(pru_link_data target path)
  cmake_path(GET path PARENT_PATH folder)
  file(MAKE_DIRECTORY ${pru_data_links}/${folder})
  file(CREATE_LINK ${target} ${pru_data_links}/${path} SYMBOLIC)
endfunction()

function(pru_make_data_links)
  foreach(path rtl model scripts tb/examples tb/sim tb/verify)
    pru_link_data(${PROJECT_SOURCE_DIR}/${path} ${path})
  endforeach()
  foreach(path tb/dut tb/platform)
    pru_link_data(${pru_forwarding_dir}/${path} ${path})
  endforeach()
  while(pru_second_data_paths)
    list(POP_FRONT pru_second_data_paths first second)
    pru_link_data(${PROJECT_SOURCE_DIR}/${first} ${second})
  endwhile()
endfunction()

pru_make_data_links()
