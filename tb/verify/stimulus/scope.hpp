#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "pru/check/failure.hpp"
#include "pru/check/profile.hpp"
#include "pru/core/config.hpp"
#include "tb/verify/stimulus/grid.hpp"
#include "tb/verify/stimulus/scene.hpp"

namespace pru::stimulus {

using ports::Input;

/// A shape at one sample count.
struct Mode {
  std::string_view name;
  std::uint32_t control;
  std::uint32_t samples_log2;

  void apply(State& state) const;
  [[nodiscard]] Shape shape() const;
  bool operator==(const Mode&) const = default;
};

inline constexpr std::array<Mode, 11> kModes{{{"aliased", 0, 0},
                                              {"smooth", control::kSmooth, 0},
                                              {"sampled2", 0, 1},
                                              {"sampled4", 0, 2},
                                              {"sampled8", 0, 3},
                                              {"sampled16", 0, 4},
                                              {"square1", control::kSquare, 0},
                                              {"square2", control::kSquare, 1},
                                              {"square4", control::kSquare, 2},
                                              {"square8", control::kSquare, 3},
                                              {"square16", control::kSquare, 4}}};

/// One mode for each Shape, in its order.
inline constexpr std::array kShapeModes{kModes[0], kModes[1], kModes[3], kModes[6]};

/// What a design's interfaces have, beside the values that they carry.
struct Interfaces {
  bool back_pressure = true;
  bool tags = true;
  bool registers = true;      ///< Our whole register map, with the counters.
  bool small_sprites = true;  ///< It takes control::kSmallSprites.
  std::int64_t patience = 0;  ///< The cycles for which it may be silent; 0: as long as ours.
  bool flush = true;          ///< It is known to have FEATURES, WRITE_READY and FLUSH.
};

/// All that a design may be sent. Scenes stay within it and aim at its edges, and coverage counts
/// the bins that lie in it.
///
///     const Scope scope(config, profile, capacity, {.registers = false});
///     const std::vector<Scene> scenes = directed_scenes(scope);
class Scope {
 public:
  /// Our own unit, which takes any bits.
  explicit Scope(const Config& config = {}, const Interfaces& interfaces = {});
  /// A design that declares what it has. Without `capacity`, it has the ports of pru_top.
  Scope(const Config& config, check::Profile profile, const ports::Capacity* capacity,
        const Interfaces& interfaces);

  /// Whether the second constructor made it.
  [[nodiscard]] bool declared() const { return declared_; }
  [[nodiscard]] const Config& config() const { return config_; }  ///< Resolved.
  [[nodiscard]] const check::Profile& profile() const { return profile_; }
  [[nodiscard]] const Interfaces& interfaces() const { return interfaces_; }

  /// Of a position, an eye coordinate, or a state register that is a float.
  [[nodiscard]] const Grid& grid(Input input) const {
    return grids_.at(static_cast<std::size_t>(input));
  }
  /// That of a state register, within the sizes to which a driver may hold MIN and MAX.
  [[nodiscard]] Grid state_grid(Input input, const State& state) const;
  /// The sizes that can be asked for in a state.
  [[nodiscard]] Grid size_grid(const State& state) const;
  /// Where a state's samples lie; the pixel's centre, without multisampling.
  [[nodiscard]] std::vector<exact::SamplePosition> samples(const State& state) const;
  [[nodiscard]] Box largest_framebuffer() const;

  /// Of a declared design: one state for each value of CONTROL and SAMPLES_LOG2 that it takes.
  [[nodiscard]] std::span<const State> states() const { return states_; }
  /// Those of kModes that it has.
  [[nodiscard]] const std::vector<Mode>& modes() const { return modes_; }
  [[nodiscard]] bool has(const Mode& mode) const { return std::ranges::count(modes_, mode) > 0; }
  [[nodiscard]] bool has(check::Feature feature) const { return profile_.has(feature); }
  /// Whether some of its squares are smaller than the rest can be.
  [[nodiscard]] bool has_small_sprites() const;
  /// Whether a register can be given more than one value.
  [[nodiscard]] bool varies(Reg reg) const { return varies_.at(static_cast<std::size_t>(reg)); }

  /// The nearest that the design may be sent.
  [[nodiscard]] State nearest(State state) const;
  [[nodiscard]] check::Submission nearest(const check::Submission& point) const;
  /// What setup makes of such a point, rounded to nearest. None if it is discarded.
  [[nodiscard]] std::optional<Point> set_up(const check::Submission& point) const;

  /// Moves each point of a scene that we made to the nearest. It leaves out the large ones that
  /// would take the scene past `most_pixels`: a design with no scissor box would draw them whole.
  void fit(Scene& scene, double most_pixels = kInfinity) const;
  /// Rounds the values in a user's scene to the design's ports, or else says why it is skipped.
  void admit(Scene& scene) const;

 private:
  void make_grids();
  void find_states();
  void choose_shape(State& state) const;
  void choose_size_source(State& state) const;
  void choose_boxes(State& state) const;
  void calm(Scene& scene) const;

  Config config_;
  check::Profile profile_;
  std::optional<ports::Capacity> capacity_;
  Interfaces interfaces_;
  std::vector<Grid> grids_ = std::vector<Grid>(ports::kInputCount);
  std::vector<State> states_;
  std::vector<Mode> modes_{kModes.begin(), kModes.end()};
  std::vector<bool> varies_ = std::vector<bool>(kRegisters.size(), true);
  bool declared_ = false;
};

/// The registers that are floats, but for POINT_SIZE, with their inputs.
inline constexpr std::array<std::pair<Reg, Input>, 6> kFloatInputs{
    {{Reg::kSizeMin, Input::kSizeMin},
     {Reg::kSizeMax, Input::kSizeMax},
     {Reg::kFadeThreshold, Input::kThreshold},
     {Reg::kAttenuationA, Input::kA},
     {Reg::kAttenuationB, Input::kB},
     {Reg::kAttenuationC, Input::kC}}};

/// Two values of a register that differ from each other, and from its default, in any format.
std::array<std::uint32_t, 2> trial_values(Reg reg);

/// Each point of a recording, with its state.
std::vector<check::Submission> points_of(const Recording& commands);
/// The reverse: it writes only the registers that change.
Recording to_recording(std::span<const check::Submission> points);

}  // namespace pru::stimulus
