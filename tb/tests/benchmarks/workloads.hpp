#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "pru/core/commands.hpp"
#include "pru/core/config.hpp"

namespace pru::bench {

inline constexpr int kScreenSize = 1024;

/// Points of one shape and one size, at seeded random places on the screen.
struct Uniform {
  Shape shape;  ///< A sampled disc has 4 samples.
  float size;
  bool attenuated = false;  ///< The size then varies by about 15% around `size`.

  [[nodiscard]] std::string name() const;
};

/// Each shape at sizes 1, 3.3, 16 and 64, without attenuation.
std::vector<Uniform> shapes_and_sizes();

/// Commands in batches, so that giving them to an engine costs next to nothing.
class Workload : public CommandSink {
 public:
  explicit Workload(std::string label) : name(std::move(label)) {}

  void write(Reg reg, std::uint32_t value) override;
  void draw(std::span<const Vertex> more) override;
  void replay(CommandSink& sink) const;

  std::string name;
  Shape shape = Shape::kSmooth;  ///< Of all its points, unless it changes state.
  std::optional<Uniform> uniform;
  bool changes_state = false;  ///< Between its points.
  std::vector<Vertex> vertices;

 private:
  std::vector<std::pair<std::size_t, Write>> writes_;  // Each before the vertex of that index.
};

/// Enough points for about so many cycles.
Workload make_uniform(const Uniform& uniform, int cycles);

/// Every uniform workload with and without attenuation, the mixed and the clipped ones, and `cloud`
/// if it is given.
std::vector<Workload> make_workloads(int cycles, const std::filesystem::path& cloud,
                                     const Config& config);

}  // namespace pru::bench
