// Lines of the RTL's generated headers.
#pragma once

#include <fmt/core.h>

#include <cctype>
#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>

namespace pru::dut {

inline std::string upper_camel(std::string_view snake) {
  std::string name;
  bool starts_word = true;
  for (const unsigned char c : snake) {
    if (c != '_') name += static_cast<char>(starts_word ? std::toupper(c) : std::tolower(c));
    starts_word = c == '_';
  }
  return name;
}

inline std::string int_parameter(std::string_view name, double value) {
  return fmt::format("localparam int {} = {};\n", upper_camel(name), std::lround(value));
}

inline std::string vector_parameter(std::string_view name, int width, std::uint32_t value) {
  return fmt::format("localparam logic [{}:0] {} = {}'h{:x};\n", width - 1, upper_camel(name),
                     width, value);
}

}  // namespace pru::dut
