// What the Verilog says of a design's ports, beyond their widths.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tb/sim/dut/pins.hpp"

namespace pru::ports {

/// A port, or one member of a port that is a packed struct.
struct Declaration {
  std::string name;   ///< Such as "point_i.pos.x".
  std::string place;  ///< As a design file writes it, such as "point_i[13:0]".
  bool is_input = false;
  int width = 1;     ///< Of one element.
  int elements = 0;  ///< 0 unless it is an unpacked array.
  bool is_signed = false;
};

/// `xml` is from dut::syntax_tree. If it is empty, each port is one unsigned whole.
std::vector<Declaration> declarations_of(const std::vector<dut::Port>& ports, std::string_view xml);

/// Empty if `xml` is.
std::string top_module_in(std::string_view xml);

}  // namespace pru::ports
