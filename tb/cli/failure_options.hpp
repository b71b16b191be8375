// How `check` and `cosim` tell of a verdict.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "pru/check/verdict.hpp"
#include "pru/io/output/output_file.hpp"
#include "tb/cli/options.hpp"

namespace pru::cli {

/// --picture, --no-picture and --max-failures.
struct FailureOptions {
  std::filesystem::path picture;
  bool no_picture = false;
  int most_failures = 5;

  /// `subject` is the argument that the picture is named after, such as "DUMP".
  void declare(Options& options, const std::string& subject);
};

/// The picture of a run's first failure that has fragments to show.
class FailurePicture {
 public:
  /// It is named after `subject` unless the options name it, and replaces none of `others`.
  FailurePicture(const FailureOptions& options, const std::filesystem::path& subject,
                 std::vector<std::filesystem::path> others);

  void add_inputs(const std::vector<std::filesystem::path>& more) { outputs_.add_inputs(more); }
  void offer(const check::Failure& failure, bool y_down);
  /// Writes it, if there is one, and returns a line that says where.
  std::optional<std::string> save();

 private:
  bool wanted_;
  std::string path_;
  io::OutputSet outputs_;
  io::OutputFile* named_ = nullptr;
  std::string png_;
};

/// The exit status that goes with check::closing_lines().
int status_of(const check::Summary& summary);

}  // namespace pru::cli
