#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>

namespace pru::explore {

/// One kind of figure: a column of results.csv.
struct Metric {
  /// How it is known.
  enum class Basis : std::uint8_t {
    kWorkload,   ///< Every point and pixel of the workload, which is itself a sample.
    kProbe,      ///< Random points where the error is largest.
    kSlide,      ///< Every position within a pixel, up to kExhaustiveSlideBits.
    kBound,      ///< Derived, for every input.
    kTiming,     ///< The SystemC model on the workload.
    kEstimate,   ///< A formula, fitted to synthesis.
    kSynthesis,  ///< Yosys and OpenSTA.
  };

  std::string_view name;
  Basis basis;
  std::string_view meaning;
  bool higher_is_better = false;

  [[nodiscard]] bool is_cost() const { return basis >= Basis::kEstimate; }
  [[nodiscard]] bool is_throughput() const { return basis == Basis::kTiming; }
  /// Such as "sampled" or "derived bound".
  [[nodiscard]] std::string_view basis_text() const;
};

std::span<const Metric> metrics();

/// Finds a metric in any letter case. Throws InputError, with a hint, if there is none.
const Metric& metric_named(std::string_view name);

/// What is known about one configuration, by metric. A module's part of an area is under
/// "area.MODULE" or "area_estimate.MODULE", and a counter of the timed run under "counter.NAME".
class Figures {
 public:
  /// NaN if it is not known.
  [[nodiscard]] double operator[](std::string_view name) const;
  [[nodiscard]] bool has(std::string_view name) const { return values_.contains(name); }
  void set(const std::string& name, double value) { values_[name] = value; }
  void add(const Figures& more);

  /// Those named "`metric`.MODULE", by module.
  [[nodiscard]] std::map<std::string, double> parts(std::string_view metric) const;

  /// A "name value" line for each, which loses no bit.
  [[nodiscard]] std::string text() const;
  /// Throws InputError for a line that text() could not have written.
  static Figures parse(std::string_view text);

  bool operator==(const Figures&) const = default;

 private:
  std::map<std::string, double, std::less<>> values_;
};

/// A limit on one metric.
///
///     const Requirement limit = Requirement::parse("coverage_max_error<=1/255");
///     if (limit.met(figures)) ...
struct Requirement {
  const Metric* metric;
  double limit;
  bool strict;
  std::string text;

  /// METRIC, `<=` or `<` (`>=` or `>` where higher is better), and a number such as 0.01, 1/255,
  /// 2^-12 or 1%. Throws InputError.
  static Requirement parse(std::string_view text);

  /// An unknown figure meets nothing.
  [[nodiscard]] bool met(const Figures& figures) const;
  /// 0 if it is met; else above 0, and it grows with the logarithm of the miss.
  [[nodiscard]] double shortfall(const Figures& figures) const;
};

}  // namespace pru::explore
