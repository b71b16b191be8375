#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "pru/check/design_file.hpp"
#include "tb/cli/options.hpp"
#include "tb/sim/dut/foreign.hpp"

namespace pru::cli {

/// --verdict, and the precision and features that a design's owner states.
///
///     profile_.declare(options);
///     ...
///     if (profile_.conformant()) check::Conformance verdict(profile_.load(config));
class ProfileOptions {
 public:
  /// For a dump, the verdict is conformant by default.
  ProfileOptions() = default;
  /// For RTL, it is conformant by default if that is somebody's own, and bit-exact if it is ours.
  /// Either may lack features. `rtl` must outlive this.
  explicit ProfileOptions(const dut::Foreign& rtl) : rtl_(&rtl), verdict_() {}

  void declare(Options& options);
  /// Puts the file's profile and verdict under those of the command line.
  void take(const check::DesignFile& design, const Options& options);
  /// For a design that has no RTL here.
  void default_to_conformant() {
    if (verdict_.empty()) verdict_ = "conformant";
  }

  [[nodiscard]] bool conformant() const {
    return verdict_.empty() ? !rtl_->empty() : verdict_ == "conformant";
  }
  /// What `config` promises, changed by the design file and then by the options. Throws InputError
  /// if the result makes no sense, or if a precision was stated for the bit-exact verdict, which
  /// has no use for it.
  [[nodiscard]] check::Profile load(const Config& config) const;
  /// The profile's keys that the command line sets.
  [[nodiscard]] std::set<std::string, std::less<>> keys_given() const;

 private:
  const dut::Foreign* rtl_ = nullptr;
  std::string verdict_ = "conformant";
  check::DesignFile design_;
  std::vector<io::Setting> settings_;
};

}  // namespace pru::cli
