#include "tb/sim/ports/wire.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "pru/core/error.hpp"
#include "pru/core/spelling.hpp"
#include "pru/io/text/words.hpp"

namespace pru::ports {
namespace {

class PlaceParser {
 public:
  PlaceParser(std::string_view text, std::vector<dut::Port>& ports)
      : whole_(text), rest_(text), ports_(ports) {}

  Bits parse() {
    Bits bits = place(0);
    if (!io::trim(rest_).empty()) refuse();
    return bits;
  }

 private:
  [[noreturn]] void refuse() const {
    throw InputError(io::quote(whole_) + " is not a port, or a slice such as data[15:0]");
  }

  bool take(char sign) {
    rest_ = io::trim(rest_);
    if (!rest_.starts_with(sign)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  std::string_view word() {
    const std::string_view found = rest_.substr(0, rest_.find_first_of("[]:,{}!"));
    rest_.remove_prefix(found.size());
    if (io::trim(found).empty()) refuse();
    return io::trim(found);
  }

  std::int64_t number() {
    const auto value = io::parse_integer(word());
    if (!value) refuse();
    return *value;
  }

  // NOLINTNEXTLINE(misc-no-recursion): the depth is bounded.
  Bits place(int depth) {
    constexpr int kDeepest = 8;
    if (depth > kDeepest) refuse();
    Bits bits;
    if (take('!')) {
      bits = place(depth + 1);
      for (Bit& bit : bits) bit.inverted = !bit.inverted;
    } else if (take('{')) {
      do {
        const Bits lower = place(depth + 1);
        bits.insert(bits.begin(), lower.begin(), lower.end());
      } while (take(','));
      if (!take('}')) refuse();
    } else {
      bits = slice(port_named(word()));
    }
    return bits;
  }

  std::size_t port_named(std::string_view text) {
    std::string name(text);
    if (text.starts_with('@')) {
      const auto address = io::parse_integer(text.substr(1));
      if (!address || *address < 0 || *address > 0xffffffff) {
        throw InputError(io::quote(text) + " is not a register's address, such as @0x10");
      }
      name = fmt::format("@0x{:x}", *address);
      if (std::ranges::count(ports_, name, &dut::Port::name) == 0) {
        ports_.push_back({.name = name, .direction = "input", .width = 32});
      }
    }
    const auto found = std::ranges::find(ports_, name, &dut::Port::name);
    if (found != ports_.end()) return found - ports_.begin();
    std::vector<std::string_view> known;
    for (const dut::Port& port : ports_) known.emplace_back(port.name);
    throw InputError(fmt::format("the top module has no port {}{}", io::quote(name),
                                 spelling_hint(name, known)));
  }

  // The first index and the count of a selection from `count` things, numbered from `lowest`.
  std::pair<int, int> selection(const dut::Port& port, const char* things, int lowest, int count) {
    if (!take('[')) return {0, count};
    const std::int64_t high = number();
    const std::int64_t low = take(':') ? number() : high;
    if (!take(']')) refuse();
    if (high < low) throw InputError(io::quote(whole_) + " must give its higher number first");
    if (low < lowest || high >= lowest + count) {
      throw InputError(fmt::format("{} is out of range: {} has the {} {} to {}", io::quote(whole_),
                                   port.name, things, lowest + count - 1, lowest));
    }
    return {static_cast<int>(low - lowest), static_cast<int>(high - low + 1)};
  }

  Bits slice(std::size_t index) {
    const dut::Port& port = ports_[index];
    const auto [first, elements] =
        port.elements > 0 ? selection(port, "elements", 0, port.elements) : std::pair{0, 1};
    const auto [low, width] = selection(port, "bits", port.lowest, port.width);
    Bits bits;
    for (int element = first; element < first + elements; ++element) {
      for (int n = 0; n < width; ++n) {
        bits.push_back({index, 8 * port.element_bytes() * element + low + n});
      }
    }
    return bits;
  }

  std::string_view whole_;
  std::string_view rest_;
  std::vector<dut::Port>& ports_;
};

void move_up(Bit& bit, std::int64_t by, const dut::Port& port, std::string_view text) {
  const int room = 8 * port.element_bytes();
  const std::int64_t moved = bit.offset / room * port.width + bit.offset % room + by;
  if (moved < 0 || moved >= std::int64_t{port.width} * std::max(port.elements, 1)) {
    throw InputError(fmt::format("the last lane of {} lies beyond {}", io::quote(text), port.name));
  }
  bit.offset = static_cast<int>(moved / port.width * room + moved % port.width);
}

}  // namespace

std::vector<Bits> cut_into_lanes(std::string_view text, const Bits& bits, int columns, int rows,
                                 std::span<const dut::Port> ports) {
  const int count = columns * rows;
  std::vector<Bits> lanes(count, bits);
  const std::size_t star = text.find('*');
  if (star == text.npos) return lanes;
  const std::string_view ending = text.substr(star + 1);
  if (const auto stride = io::parse_integer(ending)) {
    const std::int64_t step = std::clamp<std::int64_t>(*stride, -(1 << 24), 1 << 24);
    for (int n = 0; n < count; ++n) {
      for (Bit& bit : lanes[n]) move_up(bit, step * n, ports[bit.port], text);
    }
    return lanes;
  }
  const int parts = ending.empty()       ? count
                    : ending == "column" ? columns
                    : ending == "row"    ? rows
                                         : 0;
  if (parts == 0) {
    throw InputError(io::quote(text) + " must end in *, *column, *row or * and a number");
  }
  if (bits.size() % parts != 0) {
    throw InputError(fmt::format("{} has {} bits, which cannot be cut into {} equal parts",
                                 io::quote(text), bits.size(), parts));
  }
  const std::ptrdiff_t width = std::ssize(bits) / parts;
  for (int n = 0; n < count; ++n) {
    const auto first = bits.begin() + width * (ending == "row" ? n / columns : n % parts);
    lanes[n].assign(first, first + width);
  }
  return lanes;
}

Bits parse_place(std::string_view text, std::vector<dut::Port>& ports) {
  return PlaceParser(text, ports).parse();
}

std::int64_t register_address(const dut::Port& port) {
  return port.name.starts_with('@') ? io::parse_integer(port.name.substr(1)).value_or(-1) : -1;
}

Wire::Wire(std::span<const Bit> bits) {
  for (std::size_t n = 0; n < bits.size(); ++n) {
    const Bit& bit = bits[n];
    const auto shift = static_cast<std::uint8_t>(bit.offset % 8);
    if (n == 0 || shift == 0 || bit.port != bits[n - 1].port ||
        bit.offset != bits[n - 1].offset + 1) {
      runs_.push_back({static_cast<std::uint32_t>(bit.port),
                       static_cast<std::uint32_t>(bit.offset / 8), 0, 0, shift,
                       static_cast<std::uint8_t>(n)});
    }
    runs_.back().mask |= 1U << shift;
    if (bit.inverted) runs_.back().inverse |= 1U << shift;
  }
}

}  // namespace pru::ports
