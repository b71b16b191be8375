#include "tb/sim/dut/ports.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <sstream>
#include <vector>

#include "pru/core/beats.hpp"
#include "pru/core/error.hpp"
#include "pru/core/spelling.hpp"

namespace pru::dut {
namespace {

struct Port {
  std::string name;
  std::string direction;
  int width;  // 0 for an unpacked array.

  bool operator==(const Port&) const = default;

  [[nodiscard]] std::string text() const {
    if (width == 0) return fmt::format("an unpacked array of {}s", direction);
    return fmt::format("an {} of {} bit{}", direction, width, width == 1 ? "" : "s");
  }
};

std::vector<Port> wanted_ports(bool with_setup) {
  std::vector<Port> ports;
  const auto add = [&](const std::string& name, int width = 1) {
    ports.push_back({name, name.ends_with('i') ? "input" : "output", width});
  };
  for (const char* name :
       {"clk_i", "rst_ni", "psel_i", "penable_i", "pwrite_i", "pready_o", "pslverr_o",
        "vertex_tvalid_i", "vertex_tready_o", "quad_tvalid_o", "quad_tready_i", "idle_o"}) {
    add(name);
  }
  add("paddr_i", 12);
  add("pwdata_i", 32);
  add("prdata_o", 32);
  add("vertex_tdata_i", 8 * sizeof(Vertex));
  add("quad_tdata_o", 8 * sizeof(Quad));
  if (with_setup) {
    add("setup_valid_o");
    add("setup_data_o", 8 * sizeof(Setup));
  }
  return ports;
}

// Each is a line such as "VL_IN16(&paddr_i,11,0);" or, for an array, "VL_IN8((&lanes)[2],3,0);".
std::vector<Port> declared_ports(std::string_view header) {
  std::vector<Port> ports;
  std::istringstream words{std::string(header)};
  for (std::string word; words >> word;) {
    const bool is_output = word.starts_with("VL_OUT");
    const std::size_t name = word.find('&') + 1;
    const std::size_t comma = word.find(',');
    if ((!is_output && !word.starts_with("VL_IN")) || name == 0 || comma == word.npos) continue;
    const int high = std::stoi(word.substr(comma + 1));
    const int low = std::stoi(word.substr(word.find(',', comma + 1) + 1));
    const std::size_t end = word.find_first_of(",)", name);
    const char* inward = word.starts_with("VL_INOUT") ? "inout" : "input";
    ports.push_back({word.substr(name, end - name), is_output ? "output" : inward,
                     end == comma ? high - low + 1 : 0});
  }
  return ports;
}

}  // namespace

void check_ports(std::string_view model_header) {
  const std::vector<Port> declared = declared_ports(model_header);
  const std::vector<Port> wanted = wanted_ports(std::ranges::any_of(declared, [](const Port& port) {
    return port.name == "setup_valid_o" || port.name == "setup_data_o";
  }));
  std::string faults;
  std::string undriven;
  std::vector<std::string_view> unknown;
  for (const Port& port : declared) {
    if (std::ranges::count(wanted, port.name, &Port::name) > 0) continue;
    unknown.emplace_back(port.name);
    if (port.direction != "input") continue;
    undriven += fmt::format("\n  {} is an input that the bench does not drive", port.name);
  }
  for (const Port& port : wanted) {
    const auto found = std::ranges::find(declared, port.name, &Port::name);
    if (found == declared.end()) {
      faults += fmt::format("\n  {} is missing: it must be {}{}", port.name, port.text(),
                            spelling_hint(port.name, unknown));
    } else if (*found != port) {
      faults += fmt::format("\n  {} is {}: it must be {}", port.name, found->text(), port.text());
    }
  }
  if (faults.empty() && undriven.empty()) return;
  throw InputError(
      "the top module's ports are not those of pru_top; a thin wrapper can adapt them:" + faults +
      undriven);
}

}  // namespace pru::dut
