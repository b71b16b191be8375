find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(BROTLI REQUIRED IMPORTED_TARGET GLOBAL libbrotlidec)
pru_add_library(capture PUBLIC pru::io PRIVATE pru::util ZLIB::ZLIB PkgConfig::BROTLI)

# The probe travels inside the program, so it is found wherever that is installed or moved to.
add_subdirectory(probe)
set(embedded ${CMAKE_CURRENT_BINARY_DIR}/probe_library.cpp)
add_custom_command(OUTPUT ${embedded} DEPENDS pru_probe probe/embed.cmake VERBATIM
                   COMMAND ${CMAKE_COMMAND} -DLIBRARY=$<TARGET_FILE:pru_probe> -DSOURCE=${embedded}
                           -P ${CMAKE_CURRENT_SOURCE_DIR}/probe/embed.cmake)
target_sources(pru_capture PRIVATE ${embedded})
