# pru_add_design(NAME [DESIGN file] [SOURCES file...] [TOP module] [INCLUDE_DIRS dir...]
#                [DEFINES macro...] [PARAMETERS name=value...] [CONFIG file]
#                [VERDICT conformant|bit-exact]
#                [LACKS feature...] [OPTIONS word...] [SCENES file...] [REGRESS_OPTIONS word...])
#
# Holds RTL of your own against pru. It needs a DESIGN file or SOURCES, and the other arguments go
# over the design file. It makes:
# - the script NAME in the current binary folder, which is pru with the design's options, as in
#   `./NAME cosim a.scene --waves a.fst`;
# - the test NAME.regress, and a test NAME.<scene> for each of SCENES, all with the label NAME;
# - the target NAME_regress, which runs the regression without CTest.
# The design is Verilated when it is run, so a change to it needs no build. It is kept in
# PRU_CACHE_DIR, which is pru-cache in the build tree unless you set it.

# Appends `option` and each further argument, made absolute if `are_paths`, to the list `words`.
function(_pru_add_words option are_paths)
  foreach(value IN LISTS ARGN)
    if(are_paths)
      cmake_path(ABSOLUTE_PATH value NORMALIZE)
    endif()
    list(APPEND words "${option}" "${value}")
  endforeach()
  set(words "${words}" PARENT_SCOPE)
endfunction()

function(pru_add_design name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "DESIGN;TOP;CONFIG;VERDICT"
    "SOURCES;INCLUDE_DIRS;DEFINES;PARAMETERS;LACKS;OPTIONS;SCENES;REGRESS_OPTIONS")
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "pru_add_design(${name}): unknown arguments: ${arg_UNPARSED_ARGUMENTS}")
  elseif(NOT DEFINED arg_SOURCES AND NOT DEFINED arg_DESIGN)
    message(FATAL_ERROR "pru_add_design(${name}): DESIGN or SOURCES is missing")
  endif()

  set(words "${arg_OPTIONS}")
  _pru_add_words(--design TRUE ${arg_DESIGN})
  _pru_add_words(--source TRUE ${arg_SOURCES})
  _pru_add_words(--include TRUE ${arg_INCLUDE_DIRS})
  _pru_add_words(--config TRUE ${arg_CONFIG})
  _pru_add_words(--top FALSE ${arg_TOP})
  _pru_add_words(--define FALSE ${arg_DEFINES})
  _pru_add_words(--parameter FALSE ${arg_PARAMETERS})
  _pru_add_words(--verdict FALSE ${arg_VERDICT})
  _pru_add_words(--lacks FALSE ${arg_LACKS})
  list(TRANSFORM words REPLACE "'" "'\"'\"'")
  list(JOIN words "' '" quoted)

  if(NOT PRU_CACHE_DIR)
    set(PRU_CACHE_DIR "${CMAKE_BINARY_DIR}/pru-cache")
  endif()
  set(script "${CMAKE_CURRENT_BINARY_DIR}/${name}")
  file(GENERATE OUTPUT "${script}"
       CONTENT "#!/bin/sh
export PRU_CACHE=\"\${PRU_CACHE:-${PRU_CACHE_DIR}}\"
exec \"$<TARGET_FILE:pru::pru>\" \"$@\" '${quoted}'
"
       FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ
                        WORLD_EXECUTE)
  # So that `all` builds pru, even if its folder was added with EXCLUDE_FROM_ALL.
  add_custom_target(${name}_bench ALL)
  add_dependencies(${name}_bench pru::pru)
  add_custom_target(${name}_regress COMMAND "${script}" regress ${arg_REGRESS_OPTIONS}
                    USES_TERMINAL VERBATIM)
  add_dependencies(${name}_regress pru::pru)

  add_test(NAME ${name}.regress COMMAND "${script}" regress ${arg_REGRESS_OPTIONS})
  set_tests_properties(${name}.regress PROPERTIES LABELS ${name})
  foreach(scene IN LISTS arg_SCENES)
    cmake_path(ABSOLUTE_PATH scene NORMALIZE)
    cmake_path(GET scene STEM LAST_ONLY stem)
    add_test(NAME ${name}.${stem} COMMAND "${script}" cosim "${scene}")
    set_tests_properties(${name}.${stem} PROPERTIES LABELS ${name})
  endforeach()
endfunction()
