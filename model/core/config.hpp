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
  /// The values of coverage_method and coord_method. Both have kTable.
  static constexpr int kCordic = 0;
  static constexpr int kDivide = 0;
  static constexpr int kTable = 1;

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

  /// These two features also need more than one sample.
  [[nodiscard]] bool has_sampled() const { return with_sampled != 0 && max_samples > 1; }
  [[nodiscard]] bool has_fade() const { return with_fade != 0 && max_samples > 1; }
  /// The span_bits that count: none without discs, and no more than the grid has.
  [[nodiscard]] int span_fraction_bits() const;
  /// Whether the RTL has all three rates. If not, the model's cycles are a prediction.
  [[nodiscard]] bool has_rtl_rates() const;

  bool operator==(const Config&) const = default;
};

struct ConfigKey {
  enum class Kind {
    kOuter,    ///< Sets a promise.
    kInner,    ///< May be `auto`, which keeps the promises.
    kFifo,     ///< Changes timing, never a value.
    kRate,     ///< Likewise. The RTL has the values for which is_rtl_rate() holds.
    kFeature,  ///< 0 leaves a part of the unit out.
    kMethod,   ///< Chooses between two designs that keep the same promise with other bits.
    kModelOnly = kRate,
  };

  std::string_view name;
  Kind kind;
  std::variant<int Config::*, double Config::*> field;
  double min;
  double max;
  std::string_view meaning;

  [[nodiscard]] double get(const Config& config) const;
  /// The names of a method's values, in their order. Empty for a key that takes a number.
  [[nodiscard]] std::span<const std::string_view> words() const;
  /// A value, and the range, as a user writes them.
  [[nodiscard]] std::string text(double value) const;
  [[nodiscard]] std::string range() const;
};

/// The rates that the RTL has, for a message.
inline constexpr std::string_view kRtlRates = "1, 1/2, 1/4, 1/8 and 1/16";
bool is_rtl_rate(double rate);

std::span<const ConfigKey> config_keys();

/// Finds a key in any letter case. Throws InputError, with a hint, if there is none.
const ConfigKey& config_key(std::string_view name);

/// A `key = value` line for each key, which Config::set reads back.
std::string to_text(const Config& config);

}  // namespace pru
