# libpru.so. Its SOVERSION is PRU_API_VERSION in pru.h.
find_package(Threads REQUIRED)
add_library(pru_c SHARED)
add_library(pru::c ALIAS pru_c)
pru_folder_sources(pru_c)
# Its users need no C++.
set_target_properties(pru_c PROPERTIES INTERFACE_COMPILE_FEATURES "" OUTPUT_NAME pru SOVERSION 1
                      VERSION 1.0.0 LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
                      LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_link_libraries(pru_c PRIVATE pru::check pru::exact pru::fixed pru::io fmt::fmt
                      Threads::Threads)
target_link_options(pru_c PRIVATE -Wl,--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map
                    -Wl,--as-needed)

# The second names, by which the DPI package imports the functions.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PRU_DPI_PACKAGE})
file(READ ${PRU_DPI_PACKAGE} package)
string(REGEX MATCHALL "pru_dpi_[a-z_]+ =" aliases "${package}")
list(TRANSFORM aliases REPLACE "pru_dpi_([a-z_]+) =" "-Wl,--defsym=pru_dpi_\\1=pru_\\1")
target_link_options(pru_c PRIVATE ${aliases})
