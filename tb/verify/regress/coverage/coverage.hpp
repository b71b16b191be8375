#pragma once

#include <cstdint>
#include <initializer_list>
#include <map>
#include <string>
#include <vector>

#include "pru/core/commands.hpp"
#include "tb/sim/dut/dut.hpp"
#include "tb/verify/regress/coverage/plan.hpp"
#include "tb/verify/stimulus/scope.hpp"

namespace pru::regress {

/// The bins of the test plan that one scene has reached.
///
///     coverage.hit("smooth_coverage", {"partial"});
class Coverage {
 public:
  Coverage();

  /// Throws std::logic_error unless the plan has that bin.
  void hit(std::string_view group, std::initializer_list<std::string_view> values);
  /// By its number in the plan.
  void hit(std::size_t bin) { reached_.at(bin) = true; }

  /// A hexadecimal digit for every four bins.
  [[nodiscard]] std::string text() const;

 private:
  std::vector<bool> reached_;
};

/// For each reason why bins cannot be reached, those bins as Coverage::text() gives them.
using Exclusions = std::map<std::string, std::string>;

/// Samples the groups about points, from the commands and what they should draw: by the
/// bit-accurate model for our own unit, and by the rules for a design that declares its limits.
void cover_points(const Recording& commands, const stimulus::Scope& scope, Coverage& coverage);

/// Samples the groups about ports. It is shown each cycle from the first reset on.
class PortCoverage {
 public:
  /// Without `has_registers`, the accesses end in the bench, and are not counted.
  PortCoverage(Coverage& coverage, bool has_registers)
      : coverage_(coverage), has_registers_(has_registers) {}

  void watch(const dut::Inputs& in, const dut::Outputs& out);

 private:
  std::string_view follow_stream(std::string_view name, bool valid, bool ready, int& waited);
  void watch_apb(const dut::Inputs& in, const dut::Outputs& out);
  void watch_reset();

  Coverage& coverage_;
  bool has_registers_;
  int vertex_waited_ = 0;
  int quad_waited_ = 0;
  std::uint32_t taken_tag_ = ~0U;
  bool mid_point_ = false;
  bool apb_under_way_ = false;
  bool state_written_ = false;
};

struct GroupSummary {
  const CoverGroup* group;
  std::size_t covered = 0;
  std::vector<std::string> holes{};
  std::vector<std::pair<std::string, std::string>> excluded{};  ///< Name and reason.
  std::uint64_t rarest = 0;  ///< The fewest scenes that reach any one of the covered bins.
};

struct CoverageSummary {
  std::vector<GroupSummary> groups;
  std::size_t covered = 0;
  std::size_t reachable = 0;
  std::size_t excluded = 0;
  std::vector<std::string> wrongly_excluded;  ///< Reached all the same: a fault of the plan.

  /// Rounded down to a tenth, so that 100 means all.
  [[nodiscard]] double percent() const;
  /// Such as "99.8% (702 of 703 bins; 36 excluded)".
  [[nodiscard]] std::string text() const;
};

struct Results;

/// Over the cases that passed.
CoverageSummary summarize_coverage(const Results& results);

/// If all cases have run and coverage is below Results::min_coverage, a line that says so, and
/// lines with the first holes. Else empty.
std::string coverage_shortfall(const Results& results);

}  // namespace pru::regress
