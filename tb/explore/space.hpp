#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "pru/core/config.hpp"
#include "pru/exact/size.hpp"

namespace pru::explore {

/// A key, and the values to try, in rising order.
struct Axis {
  const ConfigKey* key;
  std::vector<double> values;

  /// KEY=ITEM,ITEM..., where an item is a value, LO..HI, LO..HI+STEP or LO..HI*FACTOR.
  /// Throws InputError.
  static Axis parse(std::string_view text);
  /// Every value of a key that takes whole numbers.
  static Axis whole(std::string_view key);

  /// The key chooses between designs, of which neither is the higher.
  [[nodiscard]] bool is_method() const { return key->kind == ConfigKey::Kind::kMethod; }
  /// The key changes the throughput, and no value.
  [[nodiscard]] bool is_timing() const {
    return key->kind == ConfigKey::Kind::kFifo || key->kind == ConfigKey::Kind::kRate;
  }
};

/// The configurations to explore: `base`, with other values along the axes.
///
///     const Space space{.axes = {Axis::parse("coverage_bits=4..12")}};
///     for (const Config& config : space.all().configs) ...
struct Space {
  /// For each axis, the number of one of its values, from that of the plainest unit: for
  /// min_disc_size, the highest.
  using Place = std::vector<std::size_t>;

  struct Listing {
    std::vector<Config> configs;  ///< Resolved, and each only once.
    std::size_t refused = 0;      ///< Combinations that cannot work.
    std::string first_refusal;
  };

  Config base{};  ///< Not resolved, so that inner widths follow the axes.
  std::vector<Axis> axes{};
  bool one_at_a_time = false;  ///< If not, every combination.
  /// max_size rises with max_disc_size where it must, in place of a refusal.
  bool squares_follow_discs = false;

  /// It may be too large for an integer.
  [[nodiscard]] double size() const;
  /// Throws InputError if there are too many, or if none can work.
  [[nodiscard]] Listing all() const;

  /// Every axis at the value of the ablest unit.
  [[nodiscard]] Place top() const;
  /// The configuration there, not resolved.
  [[nodiscard]] Config at_top() const;
  /// Resolved; nothing if it cannot work.
  [[nodiscard]] std::optional<Config> at(const Place& place) const;
  /// The place of a configuration that at() gave. An axis that lacks its value has the next lower.
  [[nodiscard]] Place place_of(const Config& resolved) const;
  /// The configuration in which the other axes rest while `axis` has `value`: at the top or, one
  /// at a time, as in `base`.
  [[nodiscard]] std::optional<Config> along(const Axis& axis, double value) const;

  /// The widest in the space. The reference has these, so that a narrower limit shows as error.
  [[nodiscard]] exact::Limits limits() const;
};

/// Twelve hex digits that name a resolved configuration.
std::string config_id(const Config& resolved);

}  // namespace pru::explore
