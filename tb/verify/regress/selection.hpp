#pragma once

#include <cstdint>
#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include "pru/core/error.hpp"
#include "tb/verify/stimulus/scope.hpp"

namespace pru::regress {

/// Which scenes to run: the directed ones and `count` random ones, unless one of the rest is set.
struct Selection {
  std::uint64_t seed = 1;
  std::uint64_t count = 200;
  std::vector<std::string> only{};  ///< Names; "directed.fade" stands for all that start so.
  std::vector<std::filesystem::path> files{};
  std::uint64_t soak_points = 0;
  bool adds_files = false;  ///< The files run before the usual scenes, and not in their place.

  /// A file, or the .scene files of a folder in the order of their names.
  void add_files(const std::filesystem::path& path);
  /// As options of `pru regress`.
  [[nodiscard]] std::vector<std::string> options() const;
};

/// The scenes of a Selection, in order. No two share a name, since CI shows only one test of each.
/// Each lies within the scope, or is marked as skipped. Random ones are made when they are asked
/// for.
class Suite {
 public:
  /// Throws InputError for a file that cannot be read, or a name that no scene has.
  /// `warn` hears what a file gives cause for.
  Suite(Selection selection, stimulus::Scope scope, const MessageHandler& warn = {});

  [[nodiscard]] std::uint64_t size() const { return listed_.size() + generated_; }
  [[nodiscard]] stimulus::Scene scene(std::uint64_t index) const;
  /// The options of `pru regress` that run this scene alone.
  [[nodiscard]] std::vector<std::string> options_for(std::uint64_t index) const;

 private:
  void add_file(const std::filesystem::path& path, const MessageHandler& warn);
  void add_named(const std::string& name);
  void add_once(stimulus::Scene scene);

  Selection selection_;
  stimulus::Scope scope_;
  std::vector<stimulus::Scene> listed_;  // The files first.
  std::set<std::string> names_;          // Of those.
  std::uint64_t generated_ = 0;
};

}  // namespace pru::regress
