#include "tb/explore/figures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "pru/core/error.hpp"
#include "pru/core/spelling.hpp"
#include "pru/io/text/words.hpp"

namespace pru::explore {
namespace {

using enum Metric::Basis;

constexpr auto kMetrics = std::to_array<Metric>({
    {"size_max_error", kWorkload, "Largest error of a point's width, in pixels"},
    {"size_mean_error", kWorkload, "Its mean magnitude"},
    {"size_rms_error", kWorkload, "Its root mean square"},
    {"coverage_max_error", kWorkload, "Largest error of a smooth point's coverage of a pixel"},
    {"coverage_mean_error", kWorkload, "Its mean magnitude"},
    {"coverage_rms_error", kWorkload, "Its root mean square"},
    {"alpha_max_error", kWorkload, "Largest error of a fragment's final alpha"},
    {"alpha_mean_error", kWorkload, "Its mean magnitude"},
    {"alpha_rms_error", kWorkload, "Its root mean square"},
    {"fade_max_error", kWorkload, "Largest error of the fade factor"},
    {"coord_max_error", kWorkload, "Largest error of s or t"},
    {"wrong_pixels", kWorkload, "Fragments that are missing or extra"},
    {"wrong_pixel_rate", kWorkload, "Those, as a part of the exact fragments"},
    {"wrong_samples", kWorkload, "Samples that are missing or extra, in all but smooth points"},
    {"wrong_sample_rate", kWorkload, "Those, as a part of the exact samples"},
    {"psnr", kWorkload, "Of the picture, in dB; inf if it equals the exact one", true},
    {"brightness_ripple", kSlide,
     "(Largest - least) / mean of a smooth point's total coverage, as it slides across a pixel"},
    {"coverage_snapped_error", kProbe, "Largest error of coverage for the disc as it was snapped"},
    {"coverage_bound", kBound, "Bound on that error"},
    {"fade_bound", kBound, "Bound on the error of fade, at the snapped size"},
    {"coord_bound", kBound, "Bound on the error of s and t, at the snapped position and size"},
    {"attenuation_bound", kBound, "Bound on the relative error of attenuation, before snapping"},
    {"points_per_clock", kTiming, "Throughput, under --stall and --idle if they are given", true},
    {"quads_per_clock", kTiming, "The same, at the output", true},
    {"frames_per_second", kTiming, "How often a second it draws the whole workload, at --clock-mhz",
     true},
    {"area_estimate", kEstimate, "Cell area on the OSU 0.18 µm library, in µm²"},
    {"area", kSynthesis, "The same, from Yosys"},
    {"clock_mhz", kSynthesis, "From OpenSTA, before layout", true},
    {"fpga_luts", kSynthesis, "Four-input look-up tables of a Lattice ECP5, from Yosys"},
    {"fpga_flip_flops", kSynthesis, "Its flip-flops"},
    {"fpga_dsps", kSynthesis, "Its 18 × 18 multipliers"},
});

double parse_limit(std::string_view text) {
  const auto number = [&](std::string_view part) {
    return io::parse_double(io::trim(part)).value_or(NAN);
  };
  double value = number(text);
  if (text.ends_with('%')) {
    value = number(text.substr(0, text.size() - 1)) / 100;
  } else if (const std::size_t at = text.find_first_of("/^"); at != std::string_view::npos) {
    const double left = number(text.substr(0, at));
    const double right = number(text.substr(at + 1));
    if (!std::isnan(left + right)) value = text[at] == '/' ? left / right : std::pow(left, right);
  }
  if (std::isfinite(value) && value >= 0) return value;
  throw InputError(io::quote(text) + " is not a limit such as 0.01, 1/255, 2^-12 or 1%");
}

}  // namespace

std::string_view Metric::basis_text() const {
  constexpr std::array<std::string_view, 7> kTexts{
      "measured on the whole workload",
      "the worst case that a search found",
      "exhaustive up to 8 subpixel bits, sampled beyond",
      "derived bound",
      "SystemC model, on the workload",
      "estimate",
      "synthesis"};
  return kTexts.at(static_cast<std::size_t>(basis));
}

std::span<const Metric> metrics() { return kMetrics; }

const Metric& metric_named(std::string_view name) {
  std::vector<std::string_view> names;
  for (const Metric& metric : kMetrics) {
    if (same_word(metric.name, name)) return metric;
    names.push_back(metric.name);
  }
  throw InputError(fmt::format("unknown metric {}{}", io::quote(name), spelling_hint(name, names)));
}

double Figures::operator[](std::string_view name) const {
  const auto found = values_.find(name);
  return found == values_.end() ? NAN : found->second;
}

void Figures::add(const Figures& more) {
  for (const auto& [name, value] : more.values_) set(name, value);
}

std::map<std::string, double> Figures::parts(std::string_view metric) const {
  const std::string prefix = std::string(metric) + '.';
  std::map<std::string, double> found;
  for (const auto& [name, value] : values_) {
    if (name.starts_with(prefix)) found[name.substr(prefix.size())] = value;
  }
  return found;
}

std::string Figures::text() const {
  std::string lines;
  for (const auto& [name, value] : values_) lines += fmt::format("{} {}\n", name, value);
  return lines;
}

Figures Figures::parse(std::string_view text) {
  Figures figures;
  while (!text.empty()) {
    const std::size_t end = text.find('\n');
    const std::vector<std::string_view> words = io::split_words(text.substr(0, end));
    const auto value = words.size() == 2 ? io::parse_double(words[1]) : std::nullopt;
    if (!value || end == std::string_view::npos) {
      throw InputError(io::quote(text.substr(0, end)) + " is not a line with a name and a number");
    }
    figures.set(std::string(words[0]), *value);
    text.remove_prefix(end + 1);
  }
  return figures;
}

Requirement Requirement::parse(std::string_view text) {
  const std::size_t at = text.find_first_of("<>");
  if (at == std::string_view::npos) {
    throw InputError(io::quote(text) + " is not METRIC<=LIMIT; a shell needs it in quotes");
  }
  const Metric& metric = metric_named(io::trim(text.substr(0, at)));
  if ((text[at] == '>') != metric.higher_is_better) {
    throw InputError(fmt::format(
        "{} takes '{}', since {} is better", metric.name,
        metric.higher_is_better ? ">=" : "<=", metric.higher_is_better ? "more" : "less"));
  }
  const bool strict = !text.substr(at + 1).starts_with('=');
  return {&metric, parse_limit(io::trim(text.substr(at + (strict ? 1 : 2)))), strict,
          std::string(io::trim(text))};
}

bool Requirement::met(const Figures& figures) const {
  const double value = figures[metric->name];
  if (value == limit) return !strict;
  return metric->higher_is_better ? value > limit : value < limit;
}

double Requirement::shortfall(const Figures& figures) const {
  if (met(figures)) return 0;
  constexpr double kTiny = 1e-9;  // Lets a figure or a limit be 0.
  const double miss = std::abs(std::log((figures[metric->name] + kTiny) / (limit + kTiny)));
  return std::isnan(miss) ? HUGE_VAL : std::max(miss, kTiny);
}

}  // namespace pru::explore
