# The library that is preloaded into apitrace's replayer. It links nothing of ours, and no OpenGL.
add_library(pru_probe MODULE)
pru_folder_sources(pru_probe)
target_link_options(pru_probe PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_link_libraries(pru_probe PRIVATE ${CMAKE_DL_LIBS})
# The replayer has no sanitizer's runtime.
target_compile_options(pru_probe PRIVATE -fno-sanitize=all)
target_link_options(pru_probe PRIVATE -fno-sanitize=all -s)
