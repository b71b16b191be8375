#include "tb/sim/ports/declarations.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <map>
#include <sstream>

namespace pru::ports {
namespace {

std::string xml_attribute(std::string_view line, const std::string& name) {
  const std::size_t at = line.find(' ' + name + "=\"");
  if (at == line.npos) return "";
  line.remove_prefix(at + name.size() + 3);
  return std::string(line.substr(0, line.find('"')));
}

// The types in Verilator's XML, which has one tag a line, and the top module first.
class TypeTable {
 public:
  explicit TypeTable(std::string_view xml) {
    std::istringstream lines{std::string(xml)};
    Type* open = nullptr;
    for (std::string line; std::getline(lines, line);) {
      std::string tag;
      std::istringstream(line) >> tag;
      const auto get = [&](const char* name) { return xml_attribute(line, name); };
      if (tag == "<var" && !get("pinIndex").empty()) of_port_.emplace(get("name"), get("dtype_id"));
      if (tag == "<const" && open != nullptr && open->tag == "<packarraydtype") {
        const std::string value = get("name");  // Such as 32'sh1f.
        open->bounds.push_back(static_cast<int>(
            std::strtoul(value.substr(value.rfind('h') + 1).c_str(), nullptr, 16)));
      }
      if (!tag.ends_with("dtype") || tag.starts_with("</")) continue;
      if (tag == "<memberdtype" && open != nullptr) {
        open->members.emplace_back(get("name"), get("sub_dtype_id"));
        continue;
      }
      open = &(types_[get("id")] = {tag, get("sub_dtype_id"), get("signed") == "true"});
      if (tag != "<basicdtype") continue;
      open->bounds = {std::atoi(get("left").c_str()), std::atoi(get("right").c_str())};
    }
  }

  void add(const dut::Port& port, std::vector<Declaration>& all) {
    Declaration whole{port.name, port.name, port.direction == "input", port.width, port.elements};
    const Type& type = resolved(of_port_[port.name]);
    whole.is_signed = type.is_signed;
    if (type.members.empty() || port.elements > 0 || width_of(type) != port.width) {
      all.push_back(whole);
    } else {
      add_members(type, whole, port.lowest, all);
    }
  }

 private:
  struct Type {
    std::string tag;
    std::string inner;
    bool is_signed = false;
    std::vector<int> bounds{};
    std::vector<std::pair<std::string, std::string>> members{};  // The highest first.
  };

  const Type& resolved(const std::string& id) {
    const Type* type = &types_[id];
    while (!type->inner.empty() && type->bounds.empty()) type = &types_[type->inner];
    return *type;
  }

  int width_of(const Type& type) {
    int width = 0;
    for (const auto& [name, id] : type.members) {
      const int part = width_of(resolved(id));
      width = type.tag == "<uniondtype" ? std::max(width, part) : width + part;
    }
    if (type.bounds.size() != 2) return width;
    return (std::abs(type.bounds[0] - type.bounds[1]) + 1) *
           (type.inner.empty() ? 1 : width_of(resolved(type.inner)));
  }

  void add_members(const Type& type, const Declaration& outer, int low,
                   std::vector<Declaration>& all) {
    for (auto member = type.members.rbegin(); member != type.members.rend(); ++member) {
      const Type& inner = resolved(member->second);
      Declaration part = outer;
      part.name += '.' + member->first;
      part.width = width_of(inner);
      part.is_signed = inner.is_signed;
      if (inner.tag == "<structdtype") {
        add_members(inner, part, low, all);
      } else {
        part.place += part.width == 1 ? fmt::format("[{}]", low)
                                      : fmt::format("[{}:{}]", low + part.width - 1, low);
        all.push_back(part);
      }
      if (type.tag == "<uniondtype") return;
      low += part.width;
    }
  }

  std::map<std::string, std::string> of_port_;
  std::map<std::string, Type> types_;
};

}  // namespace

std::vector<Declaration> declarations_of(const std::vector<dut::Port>& ports,
                                         std::string_view xml) {
  TypeTable types(xml);
  std::vector<Declaration> all;
  for (const dut::Port& port : ports) types.add(port, all);
  return all;
}

std::string top_module_in(std::string_view xml) {
  const std::size_t at = xml.find("<cell ");
  return at == xml.npos ? "" : xml_attribute(xml.substr(at), "submodname");
}

}  // namespace pru::ports
