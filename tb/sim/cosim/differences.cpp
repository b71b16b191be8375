#include "tb/sim/cosim/differences.hpp"

#include <fmt/core.h>

namespace pru::cosim {
namespace {

class FieldList {
 public:
  void number(std::string_view name, std::int64_t model, std::int64_t rtl) {
    if (model != rtl) add(fmt::format("{}: model {}, RTL {}", name, model, rtl));
  }
  void bits(std::string_view name, std::int64_t model, std::int64_t rtl) {
    if (model != rtl) add(fmt::format("{}: model 0x{:x}, RTL 0x{:x}", name, model, rtl));
  }
  template <typename Array>
  void each(decltype(&FieldList::number) compare, std::string_view name, const Array& model,
            const Array& rtl) {
    for (std::size_t i = 0; i < model.size(); ++i) {
      (this->*compare)(fmt::format("{}[{}]", name, i), model[i], rtl[i]);
    }
  }

  std::string text;

 private:
  void add(const std::string& field) { text += (text.empty() ? "" : "; ") + field; }
};

}  // namespace

std::string differences(const Setup& model, const Setup& rtl) {
  FieldList list;
  list.number("tag", model.tag, rtl.tag);
  list.number("x", model.x, rtl.x);
  list.number("y", model.y, rtl.y);
  list.number("width", model.width, rtl.width);
  list.number("derived", model.derived, rtl.derived);
  list.number("fade", model.fade, rtl.fade);
  list.number("shape", static_cast<int>(model.shape), static_cast<int>(rtl.shape));
  list.bits("reserved", model.reserved, rtl.reserved);
  return list.text;
}

std::string differences(const Quad& model, const Quad& rtl) {
  FieldList list;
  list.number("tag", model.tag, rtl.tag);
  list.number("x", model.x, rtl.x);
  list.number("y", model.y, rtl.y);
  list.each(&FieldList::bits, "mask", model.mask, rtl.mask);
  list.each(&FieldList::number, "coverage", model.coverage, rtl.coverage);
  list.number("fade", model.fade, rtl.fade);
  list.each(&FieldList::number, "alpha", model.alpha, rtl.alpha);
  list.each(&FieldList::number, "s", model.s, rtl.s);
  list.each(&FieldList::number, "t", model.t, rtl.t);
  list.bits("z", model.z, rtl.z);
  list.bits("color", model.color, rtl.color);
  list.bits("reserved", model.reserved, rtl.reserved);
  return list.text;
}

std::string name_of(const Setup& /*setup*/) { return "the setup result"; }

std::string name_of(const Quad& quad) {
  return fmt::format("the quad at ({}, {})", quad.x, quad.y);
}

}  // namespace pru::cosim
