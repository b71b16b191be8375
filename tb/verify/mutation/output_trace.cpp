#include "tb/verify/mutation/output_trace.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <optional>
#include <tuple>

#include "pru/core/random.hpp"
#include "tb/sim/dut/driver.hpp"

namespace pru::mutation {
namespace {

// The first two are bits, which are not off by an amount.
constexpr std::array<const char*, 8> kValueNames{"mask", "color", "z", "coverage",
                                                 "fade", "alpha", "s", "t"};
constexpr std::size_t kBitFields = 2;
using Values = std::array<double, kValueNames.size()>;

Values values_of(const Fragment& f) {
  return {static_cast<double>(f.mask),
          static_cast<double>(f.color),
          f.z,
          f.coverage,
          f.fade,
          f.alpha,
          f.s,
          f.t};
}

auto place_of(const TaggedFragment& f) { return std::tuple(f.tag, f.fragment.y, f.fragment.x); }

bool same_bits(double a, double b) {
  return std::bit_cast<std::uint64_t>(a) == std::bit_cast<std::uint64_t>(b);
}

}  // namespace

void OutputTrace::watch(const dut::Inputs& in, const dut::Outputs& out) {
  if (!in.rst_n) {
    digest_.fragments = 0;
    kept_.clear();
    return;
  }
  std::uint64_t pins = 1;
  for (const bool pin : {out.vertex_tready, out.quad_tvalid, out.idle, in.penable && out.pready}) {
    pins = 2 * pins + (pin ? 1 : 0);
  }
  digest_.cycles = mix_bits(digest_.cycles + pins);
  if (!out.quad_tvalid || !in.quad_tready) return;
  if (out.beat != nullptr) {
    for (std::size_t n = 0; n < out.beat->fragments.size(); ++n) {
      add(out.beat->tags[n], out.beat->fragments[n]);
    }
    return;
  }
  decoded_.clear();
  decode(out.quad, config_, decoded_);
  for (const Fragment& fragment : decoded_) add(out.quad.tag, fragment);
}

void OutputTrace::add(std::uint32_t tag, const Fragment& fragment) {
  std::uint64_t hash = mix_bits(tag + 1ULL);
  for (const int at : {fragment.x, fragment.y}) hash = mix_bits(hash + static_cast<unsigned>(at));
  for (const double value : values_of(fragment)) {
    hash = mix_bits(hash + std::bit_cast<std::uint64_t>(value));
  }
  digest_.fragments += hash;
  digest_.cycles = mix_bits(digest_.cycles + hash);
  if (keeps_) kept_.push_back({tag, fragment});
}

std::string describe_change(std::vector<TaggedFragment> sound, std::vector<TaggedFragment> mutant) {
  std::ranges::stable_sort(sound, {}, place_of);
  std::ranges::stable_sort(mutant, {}, place_of);
  std::size_t lost = 0;
  std::size_t added = 0;
  std::array<std::optional<double>, kValueNames.size()> largest;
  const TaggedFragment* first = nullptr;
  const auto note = [&](const TaggedFragment& at) { first = first != nullptr ? first : &at; };
  for (auto a = sound.begin(), b = mutant.begin(); a != sound.end() || b != mutant.end();) {
    if (b == mutant.end() || (a != sound.end() && place_of(*a) < place_of(*b))) {
      ++lost;
      note(*a++);
    } else if (a == sound.end() || place_of(*b) < place_of(*a)) {
      ++added;
      note(*b++);
    } else {
      const Values before = values_of(a->fragment);
      const Values after = values_of(b++->fragment);
      for (std::size_t n = 0; n < largest.size(); ++n) {
        if (same_bits(before[n], after[n])) continue;
        largest[n] = std::max(std::abs(after[n] - before[n]), largest[n].value_or(0));
        note(*a);
      }
      ++a;
    }
  }
  if (first == nullptr) return {};

  std::vector<std::string> parts;
  if (lost > 0) parts.push_back(fmt::format("{} of {} fragments lost", lost, sound.size()));
  if (added > 0) parts.push_back(fmt::format("{} added to {} fragments", added, sound.size()));
  for (std::size_t n = 0; n < largest.size(); ++n) {
    const std::optional<double>& amount = largest[n];
    if (!amount) continue;
    parts.push_back(n < kBitFields
                        ? fmt::format("another {}", kValueNames[n])
                        : fmt::format("{} off by up to {:.3g}", kValueNames[n], *amount));
  }
  return fmt::format("{}; first at pixel ({}, {}) of point {}", fmt::join(parts, ", "),
                     first->fragment.x, first->fragment.y, first->tag);
}

}  // namespace pru::mutation
