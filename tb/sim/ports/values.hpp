// The text of a line that maps ports.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "tb/sim/dut/pins.hpp"
#include "tb/sim/ports/capacity.hpp"

namespace pru::ports {

/// The keys that one stands for: `in.x,y` is `in.x` and `in.y`, and `in.eye` is three.
std::vector<std::string> single_keys(std::string_view key);

/// What a line says about one key.
struct Term {
  std::string place;  ///< Or a number.
  std::string format{};
  double offset = 0;

  /// The format for so many bits, which is `usual` if none is written. Throws InputError.
  [[nodiscard]] Format format_of(std::size_t bits, Format::Kind usual) const;
};

/// A word that names one of `ports` is a place, even if it looks like a format. Throws InputError.
std::vector<Term> parse_terms(std::string_view value, std::span<const dut::Port> ports);

}  // namespace pru::ports
