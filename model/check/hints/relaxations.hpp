#pragma once

#include <optional>
#include <string>
#include <vector>

#include "pru/check/choices/inference.hpp"

namespace pru::check {

/// Finds the options with which a failing run would pass. It judges every point again, beside the
/// verdict, under a wider profile, for as long as that profile can still explain them all.
class Relaxations {
 public:
  Relaxations(const Profile& profile, const Choices& known);

  void allow_coords(Ways coords);
  void merge(const Choices& known);
  /// `passed` is the verdict on the point.
  void take(Inquiry& inquiry, bool passed);
  /// The run has a failure that no option mends.
  void give_up();

  [[nodiscard]] std::vector<std::string> hints(const Profile& profile) const;

 private:
  void take_square(Inquiry& inquiry);
  [[nodiscard]] bool passes_with(const Profile& profile) const;

  std::optional<Inference> any_choice_;
  Ways coords_;
  Profile loose_profile_;  // Its edge tolerance grows as needed.
  std::optional<Inference> loose_edges_;
};

}  // namespace pru::check
