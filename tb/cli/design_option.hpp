#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "pru/check/design_file.hpp"
#include "tb/cli/foreign_options.hpp"
#include "tb/cli/option_groups.hpp"
#include "tb/cli/profile_options.hpp"

namespace pru::cli {

/// --design. Once the command line is parsed, the other groups hold what the file says, with their
/// own options over it.
///
///     design_.declare(options, config_, &profile_, &foreign_);
class DesignOption {
 public:
  /// A command that judges nothing has no `profile`, and one that simulates nothing no `foreign`.
  /// The groups must outlive this.
  void declare(Options& options, ConfigOptions& config, ProfileOptions* profile,
               ForeignOptions* foreign);

  /// Empty without the option.
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] const check::DesignFile& file() const { return design_; }
  /// What no output may replace: the file, those that it names, and those of --source.
  [[nodiscard]] std::vector<std::filesystem::path> files() const;
  /// Of what the file declares, wherever it lies and whatever its comments say.
  [[nodiscard]] std::string digest() const;

  /// Asked once the command line is parsed. If it says no, the file may be only a profile.
  std::function<bool()> needs_source = [] { return true; };

 private:
  std::filesystem::path path_;
  check::DesignFile design_;
  ForeignOptions* foreign_ = nullptr;
};

}  // namespace pru::cli
