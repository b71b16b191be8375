#include "tb/explore/architecture.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tb/util/counted.hpp"

namespace pru::explore {
namespace {

bool has_points_of(Shape shape, const Reference& reference) {
  return (reference.needs().shapes >> static_cast<unsigned>(shape) & 1) != 0;
}

/// 2^n, and the 2^n - 1 before each, which may need a bit less; up to the first that is enough.
Axis sizes_up_to(std::string_view key, double needed) {
  Axis axis{&config_key(key), {1}};
  for (double size = 2; axis.values.back() < needed; size *= 2) {
    if (size > 2) axis.values.push_back(size - 1);
    if (axis.values.back() < needed) axis.values.push_back(size);
  }
  return axis;
}

class Widening {
 public:
  Widening(Space& space, const Reference& reference,
           const std::function<bool(const ConfigKey&)>& is_set)
      : space_(space), reference_(reference), is_set_(is_set) {}

  std::vector<std::string> run() {
    const std::vector<std::string_view> dropped = drop_features();
    add_limits();
    add_widths();
    add_timing();
    const Reference::Needs& needs = reference_.needs();
    std::vector<std::string> lines;
    if (!dropped.empty()) {
      lines.push_back(fmt::format("dropped, since the workload does not use them: {}",
                                  fmt::join(dropped, ", ")));
    }
    lines.push_back(fmt::format(
        "the workload has discs to {:.3g} pixels, other points to {:.3g}, and {}; the search tries "
        "no larger limits",
        needs.disc_size, needs.other_size, util::counted(needs.samples, "sample")));
    return lines;
  }

 private:
  [[nodiscard]] bool is_free(const ConfigKey& key) const {
    return !is_set_(key) && std::ranges::count(space_.axes, &key, &Axis::key) == 0;
  }

  /// An axis of one value only sets its key.
  void add(Axis axis) {
    if (!is_free(*axis.key)) return;
    if (axis.values.size() > 1) return space_.axes.push_back(std::move(axis));
    space_.base.set(axis.key->name, axis.key->text(axis.values.front()));
  }

  /// A width that nothing reads goes to its least, which also keeps it from refusing a table.
  void add_width(std::string_view key, bool is_read) {
    Axis axis = Axis::whole(key);
    if (!is_read) axis.values.resize(1);
    add(axis);
  }

  std::vector<std::string_view> drop_features() {
    std::vector<std::string_view> dropped;
    for (const ConfigKey& key : config_keys()) {
      if (key.kind != ConfigKey::Kind::kFeature || !is_free(key)) continue;
      const exact::Limits& limits = reference_.limits();
      Config without{.max_size = static_cast<int>(limits.square_sizes.high),
                     .min_disc_size = limits.disc_sizes.low,
                     .max_disc_size = static_cast<int>(limits.disc_sizes.high),
                     .max_samples = limits.max_samples};
      without.set(key.name, "0");
      const bool needed = !can_draw(without, reference_);
      space_.base.set(key.name, needed ? "1" : "0");
      if (!needed) dropped.push_back(key.name);
    }
    return dropped;
  }

  void add_limits() {
    const Reference::Needs& needs = reference_.needs();
    space_.squares_follow_discs = is_free(config_key("max_size"));
    add(sizes_up_to("max_disc_size", needs.disc_size));
    add(sizes_up_to("max_size", needs.other_size));
    add(Axis::parse(fmt::format("max_samples=1..{}", needs.samples)));
    // The least size of a sprite sets the range of s and t.
    if (ablest().with_coords == 0) return;
    Axis least{&config_key("min_disc_size"), {space_.base.min_disc_size}};
    for (const double size : {0.25, 0.5, 1.}) {
      if (size > least.values.back()) least.values.push_back(size);
    }
    add(least);
  }

  void add_widths() {
    const Config top = ablest();
    add_width("subpixel_bits", true);
    add_width("size_frac_bits", true);
    add_width("attenuation_bits", top.with_attenuation != 0);
    add_width("coverage_bits", top.with_smooth != 0);
    add_width("fade_bits", top.has_fade());
    add_width("coord_bits", top.with_coords != 0);
    add_width("coverage_method", top.with_smooth != 0);
    add_width("coord_method", top.with_coords != 0);
  }

  void add_timing() {
    for (const char* key : {"setup_rate", "row_rate", "quad_rate", "writes_in_flight"}) {
      add(Axis::whole(key));
    }
    add(Axis::parse("point_fifo_depth=0..4,8,16"));
    add(Axis::parse("row_fifo_depth=0..4,8,16"));
    add(Axis::parse("quad_fifo_depth=1,2"));
    const Config top = ablest();
    add(Axis::parse(top.with_smooth != 0 || top.has_sampled() ? "span_bits=0..6,8"
                                                              : "span_bits=0"));
  }

  [[nodiscard]] Config ablest() const { return space_.at_top(); }

  Space& space_;
  const Reference& reference_;
  const std::function<bool(const ConfigKey&)>& is_set_;
};

}  // namespace

bool can_draw(const Config& resolved, const Reference& reference) {
  if (resolved.with_coords == 0 && has_points_of(Shape::kSquare, reference)) return false;
  const Workload& workload = reference.workload();
  for (std::size_t i = 0; i < workload.size(); ++i) {
    if (!lacking_feature(workload.vertex(i), workload.state_of(i), resolved).empty()) return false;
  }
  return true;
}

std::vector<std::string> widen_to_architecture(
    Space& space, const Reference& reference, const std::function<bool(const ConfigKey&)>& is_set) {
  return Widening(space, reference, is_set).run();
}

}  // namespace pru::explore
