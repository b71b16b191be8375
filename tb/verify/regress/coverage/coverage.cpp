#include "tb/verify/regress/coverage/coverage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "tb/verify/regress/coverage/reach.hpp"
#include "tb/verify/regress/register_check.hpp"
#include "tb/verify/regress/results.hpp"

namespace pru::regress {
namespace {

constexpr std::string_view kHexDigits = "0123456789abcdef";

std::size_t bins_in_plan() { return test_plan().back().first + test_plan().back().size(); }

bool has_bin(std::string_view text, std::size_t bin) {
  const char digit = bin / 4 < text.size() ? text[bin / 4] : '0';
  return ((digit <= '9' ? digit - '0' : digit - 'a' + 10) >> bin % 4 & 1) != 0;
}

std::vector<std::uint64_t> scenes_by_bin(const Results& results) {
  std::vector<std::uint64_t> scenes(bins_in_plan());
  for (const auto& [index, result] : results.cases) {
    for (std::size_t bin = 0; bin < scenes.size(); ++bin)
      scenes[bin] += has_bin(result.bins, bin) ? 1 : 0;
  }
  return scenes;
}

std::string_view reason_for(const Exclusions& exclusions, std::size_t bin) {
  for (const auto& [reason, bins] : exclusions) {
    if (has_bin(bins, bin)) return reason;
  }
  return {};
}

}  // namespace

Coverage::Coverage() : reached_(bins_in_plan()) {}

void Coverage::hit(std::string_view group, std::initializer_list<std::string_view> values) {
  const auto found = std::ranges::find(test_plan(), group, &CoverGroup::name);
  bool known = found != test_plan().end() && found->axes.size() == values.size();
  std::size_t bin = 0;
  for (std::size_t i = 0; known && i < values.size(); ++i) {
    const Words& choices = found->axes[i].values;
    const auto value = std::ranges::find(choices, values.begin()[i]);
    known = value != choices.end();
    bin = bin * choices.size() + (value - choices.begin());
  }
  if (!known) {
    throw std::logic_error(
        fmt::format("the test plan has no bin {}.{}", group, fmt::join(values, ".")));
  }
  reached_[found->first + bin] = true;
}

std::string Coverage::text() const {
  std::string text((reached_.size() + 3) / 4, '\0');
  for (std::size_t bin = 0; bin < reached_.size(); ++bin) {
    if (reached_[bin]) text[bin / 4] |= 1 << bin % 4;
  }
  for (char& digit : text) digit = kHexDigits[digit];
  return text;
}

void PortCoverage::watch(const dut::Inputs& in, const dut::Outputs& out) {
  if (!in.rst_n) return watch_reset();
  coverage_.hit("handshake",
                {follow_stream("vertex", in.vertex_tvalid, out.vertex_tready, vertex_waited_),
                 follow_stream("quad", out.quad_tvalid, in.quad_tready, quad_waited_)});
  mid_point_ = quad_waited_ > 0 && out.quad.tag == taken_tag_;
  if (out.quad_tvalid && in.quad_tready) taken_tag_ = out.quad.tag;
  apb_under_way_ = has_registers_ && in.psel && !(in.penable && out.pready);
  if (in.psel && in.penable) watch_apb(in, out);
}

std::string_view PortCoverage::follow_stream(std::string_view name, bool valid, bool ready,
                                             int& waited) {
  if (!valid) return "idle";
  if (!ready) {
    ++waited;
    return "waits";
  }
  if (waited > 0) {
    coverage_.hit("stall", {name, waited == 1    ? "1"
                                  : waited < 16  ? "under_16"
                                  : waited < 256 ? "under_256"
                                                 : "more"});
  }
  waited = 0;
  return "moves";
}

void PortCoverage::watch_apb(const dut::Inputs& in, const dut::Outputs& out) {
  const Region region = region_of(in.paddr);
  const bool writes_state = in.pwrite && region == Region::kStateWord;
  state_written_ = state_written_ || writes_state;
  if (!has_registers_) return;
  if (writes_state) {
    coverage_.hit("state_write",
                  {out.pready ? "ends" : "waits", in.vertex_tvalid ? "offered" : "none"});
  }
  if (!out.pready) return;
  if (region >= Region::kFeaturesWord) {
    if (out.pslverr) return;
    if (region == Region::kFeaturesWord) coverage_.hit("bus_safety", {"features"});
    if (region == Region::kWriteReadyWord) {
      coverage_.hit("bus_safety", {out.prdata == 0 ? "write_ready_0" : "write_ready_1"});
    }
    if (in.pwrite && (out.idle || quad_waited_ > 0)) {
      coverage_.hit("bus_safety", {out.idle ? "flush_idle" : "flush_stalled"});
    }
    return;
  }
  coverage_.hit("apb_access", {kRegionNames.at(static_cast<std::size_t>(region)),
                               in.pwrite ? "write" : "read", out.idle ? "idle" : "busy"});
}

void PortCoverage::watch_reset() {
  if (std::exchange(mid_point_, false)) coverage_.hit("reset", {"mid_point"});
  if (std::exchange(vertex_waited_, 0) > 0) coverage_.hit("reset", {"vertex_waiting"});
  if (std::exchange(apb_under_way_, false)) coverage_.hit("reset", {"apb_access"});
  if (std::exchange(state_written_, false)) coverage_.hit("reset", {"changed_state"});
  quad_waited_ = 0;
  taken_tag_ = ~0U;
}

double CoverageSummary::percent() const {
  if (reachable == 0) return 0;
  return std::floor(1000. * static_cast<double>(covered) / static_cast<double>(reachable)) / 10;
}

std::string CoverageSummary::text() const {
  return fmt::format("{}% ({} of {} bins; {} excluded)", percent(), covered, reachable, excluded);
}

CoverageSummary summarize_coverage(const Results& results) {
  // A journal that names none is of our own unit, from a release that had no small sprites or
  // flush.
  const Exclusions exclusions =
      results.design.exclusions.empty()
          ? find_exclusions(
                stimulus::Scope(results.parsed_config(), {.small_sprites = false, .flush = false}))
          : results.design.exclusions;
  const std::vector<std::uint64_t> scenes = scenes_by_bin(results);
  CoverageSummary summary;
  for (const CoverGroup& group : test_plan()) {
    if (reason_for(exclusions, group.first) == kNotInPlan) continue;
    GroupSummary& row = summary.groups.emplace_back(GroupSummary{&group});
    for (std::size_t bin = 0; bin < group.size(); ++bin) {
      const std::uint64_t count = scenes[group.first + bin];
      const std::string_view reason = reason_for(exclusions, group.first + bin);
      if (!reason.empty() && (reason != kUpToDesign || count == 0)) {
        row.excluded.emplace_back(group.bin_name(bin), reason);
        if (count > 0) summary.wrongly_excluded.push_back(group.bin_name(bin));
      } else if (count == 0) {
        row.holes.push_back(group.bin_name(bin));
      } else {
        row.rarest = row.covered++ == 0 ? count : std::min(row.rarest, count);
      }
    }
    summary.covered += row.covered;
    summary.reachable += row.covered + row.holes.size();
    summary.excluded += row.excluded.size();
  }
  return summary;
}

std::string coverage_shortfall(const Results& results) {
  constexpr std::size_t kMostHolesNamed = 10;
  if (results.min_coverage <= 0 || results.unfinished() > 0) return {};
  const CoverageSummary summary = summarize_coverage(results);
  if (summary.percent() >= results.min_coverage) return {};
  std::string text = fmt::format("functional coverage: {}, below the {}% asked for", summary.text(),
                                 results.min_coverage);
  std::size_t holes = 0;
  for (const GroupSummary& group : summary.groups) {
    for (const std::string& hole : group.holes) {
      if (++holes <= kMostHolesNamed) text += "\n  hole: " + hole;
    }
  }
  if (holes > kMostHolesNamed) text += fmt::format("\n  and {} more", holes - kMostHolesNamed);
  return text;
}

}  // namespace pru::regress
