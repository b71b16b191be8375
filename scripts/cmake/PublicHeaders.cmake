# Reads public_headers.txt. It writes the forwarding headers into pru_forwarding_dir, and lists the
# public headers, with all that they include, in pru_installed_headers.
set(pru_forwarding_dir ${PROJECT_BINARY_DIR}/forwarding)

function(pru_read_public_headers)
  set(table ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/public_headers.txt)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${table})
  file(STRINGS ${table} rows REGEX "^[a-z]")
  foreach(row IN LISTS rows)
    separate_arguments(names UNIX_COMMAND ${row})
    list(POP_FRONT names header)
    list(APPEND waiting ${header})
    foreach(name IN LISTS names)
      file(CONFIGURE OUTPUT ${pru_forwarding_dir}/${name}
           CONTENT "#pragma once\n#include \"${header}\"\n")
    endforeach()
  endforeach()

  while(waiting)
    list(POP_FRONT waiting header)
    string(REGEX REPLACE "^pru/" "model/" file ${header})
    if(NOT file IN_LIST files)
      list(APPEND files ${file})
      file(STRINGS ${PROJECT_SOURCE_DIR}/${file} includes REGEX "^#include \"(pru|tb)/")
      list(TRANSFORM includes REPLACE "^#include \"([^\"]+)\".*" "\\1")
      list(APPEND waiting ${includes})
    endif()
  endwhile()
  set(pru_installed_headers ${files} PARENT_SCOPE)
endfunction()

pru_read_public_headers()
