add_library(platform_main SHARED sc_main.cpp)
add_executable(platform_shared_main program.cpp)
target_link_libraries(platform_shared_main PRIVATE pru::tlm -Wl,--no-as-needed platform_main)
