#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <string>
#include <string_view>

#include "pru/core/beats.hpp"
#include "pru/core/config.hpp"
#include "pru/core/registers.hpp"

namespace pru {

/// The pixels [x0, x1) × [y0, y1).
struct Box {
  int x0 = 0;
  int y0 = 0;
  int x1 = 0;
  int y1 = 0;

  [[nodiscard]] constexpr bool empty() const { return x0 >= x1 || y0 >= y1; }
  bool operator==(const Box&) const = default;
};

/// The contents of the state registers; it starts as after a reset.
///
///     State state;
///     state.enable(control::kSmooth);
///     state.set_float(Reg::kPointSize, 4.5F);
class State {
 public:
  State();

  [[nodiscard]] std::uint32_t get(Reg reg) const { return words_[static_cast<std::size_t>(reg)]; }
  [[nodiscard]] float get_float(Reg reg) const { return std::bit_cast<float>(get(reg)); }
  [[nodiscard]] bool has(std::uint32_t bit) const { return (get(Reg::kControl) & bit) != 0; }

  void set(Reg reg, std::uint32_t value) {
    words_[static_cast<std::size_t>(reg)] = value & info(reg).mask;
  }
  void set_float(Reg reg, float value) { set(reg, float_bits(value)); }
  void enable(std::uint32_t control_bits, bool on = true);

  /// The target's sample count, on a unit that has at most `max_samples`.
  [[nodiscard]] int samples(int max_samples) const;
  [[nodiscard]] bool multisampling(int max_samples) const;
  [[nodiscard]] Shape shape(int max_samples) const;
  /// The framebuffer, cut to the scissor box and the viewport where those are on.
  [[nodiscard]] Box clip_box() const;

  bool operator==(const State&) const = default;

 private:
  std::array<std::uint32_t, kRegisters.size()> words_{};
};

/// The state that a unit draws with, when it is given one that needs a feature it lacks. SMOOTH,
/// ATTENUATE and FADE then count as clear, and a multisampled disc is drawn as a square.
State as_drawn(State state, const Config& config);

/// The key of a feature that this point needs and the unit lacks, such as "with_smooth"; or empty.
std::string_view lacking_feature(const Vertex& vertex, const State& state, const Config& config);

/// For an error: what a point needs, given the key that lacking_feature() names.
std::string describe_lack(std::string_view key);

/// What FEATURES reads: a bit for each `with_` key in their order, and log2 `max_samples` from
/// bit 8.
std::uint32_t features_word(const Config& config);

/// Whether a unit with this word keeps the register. If not, that always reads as after a reset.
bool has_register(Reg reg, std::uint32_t features);

/// One line for a report: every register, by name.
std::string describe(const State& state);
/// One line for a report: every field but the tag.
std::string describe(const Vertex& vertex);

}  // namespace pru
