# site/pru in the build tree is the package, made of links, for PYTHONPATH. A wheel holds the same
# files, with an installation inside them; pyproject.toml describes it.
set(package ${PROJECT_BINARY_DIR}/site/pru)
file(MAKE_DIRECTORY ${package})
file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/pru pru/*.py)
foreach(file IN LISTS files ITEMS py.typed cocotb)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/pru/${file} ${package}/${file} SYMBOLIC)
endforeach()
foreach(folder bin lib)
  file(CREATE_LINK ${PROJECT_BINARY_DIR}/${folder} ${package}/${folder} SYMBOLIC)
endforeach()
