pru_add_library(vectors PUBLIC pru::core pru::io PRIVATE pru::fixed)

# The bench and the layout are part of the program, which then needs no file to write them.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS pru_vectors_tb.v layout.txt)
file(READ pru_vectors_tb.v bench)
file(READ layout.txt layout)
file(CONFIGURE OUTPUT vector_texts.inc @ONLY CONTENT [[
constexpr std::string_view kBenchText = R"text(@bench@)text";
constexpr std::string_view kLayoutText = R"text(@layout@)text";
]])
target_include_directories(pru_vectors PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
