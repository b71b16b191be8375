find_package(SPIRV-Tools REQUIRED CONFIG)
find_package(SPIRV-Headers REQUIRED CONFIG)
pru_add_library(spirv PUBLIC pru::io SPIRV-Headers::SPIRV-Headers PRIVATE SPIRV-Tools-static)
