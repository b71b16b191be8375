add_executable(captured_application)
pru_folder_sources(captured_application)
target_link_libraries(captured_application PRIVATE OpenGL::OpenGL OpenGL::EGL OpenGL::GLX X11::X11)
set_target_properties(captured_application PROPERTIES
                      RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
# apitrace preloads itself into this, which AddressSanitizer refuses; and it is none of the product.
if(PRU_SANITIZE)
  target_compile_options(captured_application PRIVATE -fno-sanitize=all)
  target_link_options(captured_application PRIVATE -fno-sanitize=all)
endif()
