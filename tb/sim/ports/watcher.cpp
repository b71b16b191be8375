#include "tb/sim/ports/watcher.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>

#include "pru/core/address_map.hpp"
#include "tb/sim/ports/point_reader.hpp"

namespace pru::ports {
namespace {

// With no second copy of the design to ask, nothing says where the one ends and the other begins.
std::uint64_t refuse_to_guess(const check::Submission& point) {
  throw InputError(fmt::format(
      "point {} and a later one overlap, have one colour, and may both be inside the design, so "
      "their fragments cannot be told apart. Give them different colours, or map out.tag or "
      "out.last; or give idle or latency, and let the design drain between them",
      point.vertex.tag));
}

bool is_same_point(const check::Submission& a, const check::Submission& b) {
  using Bytes = std::array<char, sizeof(Vertex)>;
  return std::bit_cast<Bytes>(a.vertex) == std::bit_cast<Bytes>(b.vertex) && a.state == b.state;
}

}  // namespace

Watcher::Watcher(const PortMap& map, std::vector<std::uint8_t*> values,
                 std::vector<std::uint8_t*> unknown, check::FragmentVerdict& verdict)
    : map_(map),
      registers_(map.ports.size() - map.real_ports),
      unwritten_(registers_.size()),
      values_(std::move(values)),
      unknown_(std::move(unknown)),
      verdict_(verdict),
      owners_(map, refuse_to_guess),
      reader_(map) {
  for (std::size_t n = 0; n < registers_.size(); ++n) {
    values_.push_back(reinterpret_cast<std::uint8_t*>(&registers_[n]));
    if (!unknown_.empty()) unknown_.push_back(reinterpret_cast<std::uint8_t*>(&unwritten_[n]));
  }
  restart();
}

bool Watcher::is_high(Signal signal, bool otherwise) const {
  const Wire& wire = map_.wire(signal);
  if (!wire) return otherwise;
  if (!wire.has_any(unknown_)) return wire.read(values_) != 0;
  // Until its first reset, a design may do anything.
  if (!was_reset_) return false;
  throw dut::Halt(dut::unknown_value(kSignalKeys.at(static_cast<std::size_t>(signal))));
}

bool Watcher::in_reset() const {
  return std::ranges::any_of(map_.resets, [&](const Wire& reset) {
    return !reset.has_any(unknown_) && reset.read(values_) == 0;
  });
}

void Watcher::restart() {
  owners_.reset();
  std::ranges::fill(unwritten_, ~0U);
  written_ = {};
  offered_.reset();
  output_waits_ = false;
  drained_ = true;
}

check::Submission Watcher::offered_point() const {
  for (const auto* drives : {&map_.of_point, &map_.of_state}) {
    for (const auto& [input, wire] : *drives) {
      if (!wire.has_any(unknown_)) continue;
      throw InputError(key_of(input) + " is X or Z, or in a register that was never written");
    }
  }
  check::Submission point = read_point(map_, values_, written_);
  if (const auto lacking = map_.capacity.profile.lacking_for(point.state)) {
    throw InputError(fmt::format("the point needs {}, which the design lacks",
                                 check::kFeatureNames.at(static_cast<std::size_t>(*lacking))));
  }
  // The least number that is in order, and that ends in the bits of the tag that comes out.
  const std::uint64_t mask = (std::uint64_t{1} << map_.capacity.tag_bits) - 1;
  const std::uint64_t tag = next_tag_ + ((point.vertex.tag - next_tag_) & mask);
  if (tag > std::numeric_limits<std::uint32_t>::max()) throw InputError("tags must grow");
  point.vertex.tag = static_cast<std::uint32_t>(tag);
  return point;
}

void Watcher::submit() {
  if (!offered_ || std::exchange(submitted_, true)) return;
  write_changes(shown_, offered_->state, verdict_);
  verdict_.draw({&offered_->vertex, 1});
}

// A design may draw a point before it takes it, so the point counts from when it is offered.
void Watcher::watch_input() {
  std::optional<check::Submission> point;
  if (is_high(Signal::kInValid)) point = offered_point();
  if (offered_ && !(point && is_same_point(*point, *offered_))) {
    if (submitted_) throw InputError("a point was withdrawn while the design was drawing it");
    owners_.withdraw();
    offered_.reset();
  }
  if (!point || offered_) return;
  offered_ = point;
  submitted_ = false;
  owners_.add(*point);
}

void Watcher::watch_output() {
  const bool valid = is_high(Signal::kOutValid);
  if (output_waits_ && !valid) throw dut::Halt("out.valid fell before the sink took the transfer");
  if (!valid) return;
  reader_.sample(values_, unknown_, output_waits_);
  output_waits_ = !is_high(Signal::kOutReady, true);
  if (output_waits_) return;
  if (drained_ && !offered_) throw dut::Halt("out.valid is high, and no point is inside");
  reader_.decode(owners_, beat_);
  for (std::size_t n = 0; n < beat_.tags.size(); ++n) {
    if (offered_ && beat_.tags[n] == offered_->vertex.tag) submit();
    verdict_.fragments_of(beat_.tags[n], {&beat_.fragments[n], 1});
  }
}

void Watcher::watch_bus() {
  using enum Signal;
  if (!is_high(kPsel) || !is_high(kPenable) || !is_high(kPwrite) || !is_high(kPready, true) ||
      is_high(kPslverr)) {
    return;
  }
  const std::uint64_t address = map_.wire(kPaddr).read(values_);
  const auto data = static_cast<std::uint32_t>(map_.wire(kPwdata).read(values_));
  const std::uint64_t strobes = map_.wire(kPstrb) ? map_.wire(kPstrb).read(values_) : 0xf;
  std::uint32_t bits = 0;
  for (int byte = 0; byte < 4; ++byte) bits |= (strobes >> byte & 1) != 0 ? 0xffU << 8 * byte : 0;
  if (const auto reg = address::state_register(static_cast<std::uint32_t>(address))) {
    written_.set(*reg, (written_.get(*reg) & ~bits) | (data & bits));
  }
  for (std::size_t n = 0; n < registers_.size(); ++n) {
    if (!std::cmp_equal(register_address(map_.ports[map_.real_ports + n]), address)) continue;
    registers_[n] = (registers_[n] & ~bits) | (data & bits);
    unwritten_[n] &= ~bits;
  }
}

void Watcher::edge() try {
  ++now_;
  if (in_reset()) {
    was_reset_ = true;
    return restart();
  }
  // What it took before this edge has all come out. An `idle` that is also its `ready` says so in
  // the very cycle that takes the next point.
  const bool empty =
      map_.capacity.idle ? is_high(Signal::kIdle) : map_.latency > 0 && silence_ >= map_.latency;
  if (empty && !is_high(Signal::kOutValid) && !(offered_ && submitted_) && !drained_) {
    if (offered_) owners_.withdraw();
    offered_.reset();
    owners_.end_all();
    drained_ = true;
  }
  watch_input();
  watch_output();
  const bool silent = !offered_ && !is_high(Signal::kOutValid) && is_high(Signal::kInReady, true);
  silence_ = silent ? silence_ + 1 : 0;
  if (offered_ && is_high(Signal::kInReady, true)) {
    submit();
    next_tag_ = offered_.value_or(check::Submission{}).vertex.tag + std::uint64_t{1};
    offered_.reset();
    drained_ = false;
  }
  watch_bus();
} catch (const dut::Halt& halt) {
  throw dut::PortFailure(now_, halt.what());
} catch (const InputError& error) {
  throw InputError(fmt::format("in cycle {}: {}", now_, error.what()));
}

void Watcher::finish() try {
  // A point that the design never took may be a hang, and must not pass as nothing.
  submit();
  verdict_.drained();
  if (verdict_.passed()) owners_.end_all();
} catch (const dut::Halt& halt) {
  throw dut::PortFailure(now_, halt.what());
}

}  // namespace pru::ports
