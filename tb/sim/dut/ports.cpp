#include "tb/sim/dut/ports.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <sstream>
#include <vector>

#include "pru/core/beats.hpp"
#include "pru/core/error.hpp"
#include "pru/core/spelling.hpp"

namespace pru::dut {
namespace {

std::string text_of(const Port& port) {
  if (port.elements > 0) return fmt::format("an unpacked array of {}s", port.direction);
  return fmt::format("an {} of {} bit{}", port.direction, port.width, port.width == 1 ? "" : "s");
}

// Verilator writes __SYM__ before a word of C++, and __0 and two digits for an odd character.
std::string verilog_name(std::string name) {
  if (name.starts_with("__SYM__")) name.erase(0, std::string_view("__SYM__").size());
  for (std::size_t at = 0; (at = name.find("__0", at)) != std::string::npos; ++at) {
    unsigned code = 0;
    const char* digits = name.data() + at + 3;
    if (at + 5 > name.size() || std::from_chars(digits, digits + 2, code, 16).ptr != digits + 2) {
      continue;
    }
    name.replace(at, 5, 1, static_cast<char>(code));
  }
  return name;
}

}  // namespace

std::vector<Port> ports_of_pru_top(bool with_setup) {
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
std::vector<Port> ports_in(std::string_view model_header) {
  std::vector<Port> ports;
  std::istringstream words{std::string(model_header)};
  for (std::string word; words >> word;) {
    const bool is_output = word.starts_with("VL_OUT");
    const std::size_t name = word.find('&') + 1;
    const std::size_t comma = word.find(',');
    if ((!is_output && !word.starts_with("VL_IN")) || name == 0 || comma == word.npos) continue;
    const int high = std::stoi(word.substr(comma + 1));
    const int low = std::stoi(word.substr(word.find(',', comma + 1) + 1));
    const std::string member = word.substr(name, word.find_first_of(",)", name) - name);
    const char* inward = word.starts_with("VL_INOUT") ? "inout" : "input";
    int elements = 0;
    for (std::size_t at = word.find('['); at < comma; at = word.find('[', at + 1)) {
      elements = std::max(elements, 1) * std::stoi(word.substr(at + 1));
    }
    ports.push_back({verilog_name(member), is_output ? "output" : inward, high - low + 1, low,
                     elements, member});
  }
  return ports;
}

void check_ports(std::string_view model_header) { check_ports(ports_in(model_header)); }

void check_ports(const std::vector<Port>& declared) {
  const std::vector<Port> wanted =
      ports_of_pru_top(std::ranges::any_of(declared, [](const Port& port) {
        return port.name == "setup_valid_o" || port.name == "setup_data_o";
      }));
  std::string faults;
  std::string undriven;
  std::vector<std::string_view> unknown;
  for (const Port& port : declared) {
    if (std::ranges::count(wanted, port.name, &Port::name) > 0) continue;
    unknown.emplace_back(port.name);
    if (port.direction != "input") continue;
    undriven += fmt::format("\n  {} is an input that the testbench does not drive", port.name);
  }
  for (const Port& port : wanted) {
    const auto found = std::ranges::find(declared, port.name, &Port::name);
    if (found == declared.end()) {
      faults += fmt::format("\n  {} is missing: it must be {}{}", port.name, text_of(port),
                            spelling_hint(port.name, unknown));
    } else if (text_of(*found) != text_of(port)) {
      faults +=
          fmt::format("\n  {} is {}: it must be {}", port.name, text_of(*found), text_of(port));
    }
  }
  if (faults.empty() && undriven.empty()) return;
  throw InputError(
      "the top module's ports are not those of pru_top; a design file can map them (see pru "
      "design):" +
      faults + undriven);
}

}  // namespace pru::dut
