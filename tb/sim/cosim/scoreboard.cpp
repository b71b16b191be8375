#include "tb/sim/cosim/scoreboard.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>

#include "tb/sim/cosim/differences.hpp"

namespace pru::cosim {
namespace {

std::uint64_t place_of(const Setup& setup) { return setup.tag; }

std::uint64_t place_of(const Quad& quad) {
  return std::uint64_t{quad.tag} << 32 | std::uint64_t{quad.y} << 16 | quad.x;
}

template <typename Item>
bool same_bits(const Item& a, const Item& b) {
  static_assert(std::has_unique_object_representations_v<Item>);
  return std::memcmp(&a, &b, sizeof(Item)) == 0;
}

}  // namespace

template <typename Item>
void Scoreboard::expect(Stream<Item>& stream, std::span<const Item> items) {
  if (items.empty()) return;
  if (stream.next >= stream.expected.size() / 2) {
    stream.expected.erase(stream.expected.begin(), stream.expected.begin() + stream.next);
    stream.next = 0;
  }
  stream.expected.insert(stream.expected.end(), items.begin(), items.end());
  match(stream, false);
}

template <typename Item>
void Scoreboard::observe(Stream<Item>& stream, const Item& item, Cycle cycle) {
  if (stream.next < stream.expected.size() && same_bits(item, stream.expected[stream.next])) {
    ++stream.next;
    return;
  }
  stream.early.emplace_back(item, cycle);
  match(stream, false);
}

template <typename Item>
void Scoreboard::miss(Stream<Item>& stream, std::size_t count, Cycle cycle,
                      const std::string& instead) {
  for (; count > 0; --count) {
    const Item& model = stream.expected[stream.next++];
    add(cycle, model.tag, fmt::format("{} is missing: the RTL {}", name_of(model), instead));
  }
}

template <typename Item>
void Scoreboard::match(Stream<Item>& stream, bool model_has_no_more) {
  while (!stream.early.empty() && (model_has_no_more || stream.next < stream.expected.size())) {
    const auto& [rtl, cycle] = stream.early.front();
    const Item* model =
        stream.next < stream.expected.size() ? &stream.expected[stream.next] : nullptr;
    if (model != nullptr && place_of(*model) < place_of(rtl)) {
      miss(stream, 1, cycle, fmt::format("went on to {} of point {}", name_of(rtl), rtl.tag));
      continue;
    }
    if (model == nullptr || place_of(*model) > place_of(rtl)) {
      add(cycle, rtl.tag,
          fmt::format("{} is extra: the model {}", name_of(rtl),
                      model == nullptr
                          ? "has no more"
                          : fmt::format("has {} of point {} next", name_of(*model), model->tag)));
    } else {
      if (!same_bits(*model, rtl)) {
        add(cycle, rtl.tag, name_of(rtl) + ": " + differences(*model, rtl));
      }
      ++stream.next;
    }
    stream.early.pop_front();
  }
}

void Scoreboard::expect(const Burst& burst) {
  if (with_setups_) expect(setups_, burst.setups);
  expect(quads_, burst.quads);
}

void Scoreboard::saw(const Setup& setup, Cycle cycle) { observe(setups_, setup, cycle); }

void Scoreboard::saw(const Quad& quad, Cycle cycle) {
  observe(quads_, quad, cycle);
  if (latest_quad_ && latest_quad_->tag != quad.tag) rtl_completions_.push_back(*latest_quad_);
  latest_quad_ = {quad.tag, cycle};
}

void Scoreboard::timed(const tlm::PointTiming& timing) {
  const Cycle last = timing.of(Stage::kOutput).last;
  if (last >= 0) model_completions_.push_back({timing.tag, last});
}

void Scoreboard::match_completions() {
  CompletionError& error = report_.completion;
  while (!model_completions_.empty() && !rtl_completions_.empty()) {
    const Completion model = model_completions_.front();
    const Completion rtl = rtl_completions_.front();
    if (model.tag <= rtl.tag) model_completions_.pop_front();
    if (rtl.tag <= model.tag) rtl_completions_.pop_front();
    if (model.tag != rtl.tag) continue;
    const Cycle magnitude = std::abs(model.cycle - rtl.cycle);
    ++error.points;
    error.total += static_cast<double>(magnitude);
    if (magnitude <= error.largest) continue;
    error.largest = magnitude;
    error.largest_tag = model.tag;
  }
}

std::optional<std::uint32_t> Scoreboard::oldest_unmatched() const {
  if (backlog() > 0) return quads_.expected[quads_.next].tag;
  if (setups_.waiting() > 0) return setups_.expected[setups_.next].tag;
  return std::nullopt;
}

void Scoreboard::give_up_backlog(Cycle cycle, const std::string& instead) {
  miss(quads_, backlog(), cycle, instead);
}

void Scoreboard::give_up_lead() {
  match(setups_, true);
  match(quads_, true);
}

void Scoreboard::tidy(std::uint32_t tag, Cycle cycle) {
  if (setups_.waiting() > kMostInFlight) miss(setups_, setups_.waiting(), cycle, "sends none");
  match_completions();
  history_.forget_before(std::min(tag, oldest_unmatched().value_or(tag)));
}

void Scoreboard::close(Cycle cycle) {
  give_up_lead();
  miss(setups_, setups_.waiting(), cycle, "became idle");
  give_up_backlog(cycle, "became idle");
  if (latest_quad_) rtl_completions_.push_back(*latest_quad_);
  match_completions();
}

void Scoreboard::port_failed(const PortFailure& failure) {
  add(failure.cycle, oldest_unmatched(), failure.what(), "port");
}

// The counts of cycles are the model's estimates; these are facts.
void Scoreboard::compare_counters(Cycle cycle) {
  for (const auto& [name, counter] : {std::pair{"points", &Counters::points},
                                      {"discarded", &Counters::discarded},
                                      {"quads", &Counters::quads},
                                      {"fragments", &Counters::fragments}}) {
    if (report_.model.*counter == report_.rtl.*counter) continue;
    add(cycle, std::nullopt,
        fmt::format("the counter of {}: model {}, RTL {}", name, report_.model.*counter,
                    report_.rtl.*counter));
  }
}

// Setups and quads are compared at different times, so the list is kept in order of cycles here.
void Scoreboard::add(Cycle cycle, std::optional<std::uint32_t> tag, std::string what,
                     const char* kind) {
  constexpr std::ptrdiff_t kMostKept = 5;
  ++report_.mismatch_count;
  auto& kept = report_.mismatches;
  const auto later =
      std::ranges::upper_bound(kept, cycle, {}, [](const Failure& f) { return *f.cycle; });
  if (later - kept.begin() == kMostKept) return;
  const std::string context = tag ? history_.describe(*tag) : "";
  if (!context.empty()) what += "\n" + context;
  const std::string point = tag ? fmt::format(", point {}", *tag) : "";
  kept.insert(later,
              {kind, fmt::format("mismatch in cycle {}{}: {}", cycle, point, what), cycle, tag});
  if (std::ssize(kept) > kMostKept) kept.pop_back();
}

}  // namespace pru::cosim
