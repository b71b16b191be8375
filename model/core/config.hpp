#pragma once

#include <span>
#include <string>
#include <string_view>
#include <variant>

namespace pru {

inline constexpr int kMaxFifoDepth = 1024;

/// Precision and architecture: the one source of every width, in the model and in the RTL.
/// config_keys.def declares each field, with its range.
///
///     Config config;
///     config.set("coverage_bits", "12");
///     const int inner = config.resolved().area_bits;
struct Config {
  /// An inner width that follows from the outer ones.
  static constexpr int kAuto = 0;

#define PRU_KEY(type, name, initial, kind, least, most, meaning) type name = initial;
#include "pru/core/config_keys.def"

  /// Throws InputError for an unknown key, or a value outside the key's range.
  void set(std::string_view key, std::string_view value);

  /// A copy with no kAuto left. Throws InputError for a combination that cannot work.
  [[nodiscard]] Config resolved() const;

  /// Fraction bits of the grid that holds positions, radii and sample offsets without rounding.
  [[nodiscard]] int grid_bits() const;
  /// The least n ≥ 0 such that no disc's radius exceeds 2^n.
  [[nodiscard]] int radius_log2() const;
  /// The least size of a square under control::kSmallSprites. It is min_disc_size, unless s and t,
  /// which grow as the size shrinks, would then not fit their 32 bits.
  [[nodiscard]] double min_sprite_size() const;
  /// The least n such that no sprite is smaller than 2^-n.
  [[nodiscard]] int small_sprite_bits() const;

  bool operator==(const Config&) const = default;
};

struct ConfigKey {
  enum class Kind {
    kOuter,      ///< Sets a promise.
    kInner,      ///< May be `auto`, which keeps the promises.
    kFifo,       ///< Changes timing, never a value.
    kModelOnly,  ///< Changes the timing of `tlm`; the RTL has only the default.
  };

  std::string_view name;
  Kind kind;
  std::variant<int Config::*, double Config::*> field;
  double min;
  double max;
  std::string_view meaning;

  [[nodiscard]] double get(const Config& config) const;
};

std::span<const ConfigKey> config_keys();

/// Finds a key in any letter case. Throws InputError, with a hint, if there is none.
const ConfigKey& config_key(std::string_view name);

/// A `key = value` line for each key, which Config::set reads back.
std::string to_text(const Config& config);

}  // namespace pru
