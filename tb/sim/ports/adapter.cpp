#include "tb/sim/ports/adapter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "pru/core/address_map.hpp"
#include "tb/sim/dut/probe.hpp"

namespace pru::ports {
namespace {

constexpr int kSettlingCycles = 4;  // A design may register its state.

// One state for each way of drawing that the design has.
std::vector<State> trial_states(const Capacity& capacity) {
  using check::Feature;
  std::vector<State> states;
  for (unsigned way = 0; way < 16; ++way) {
    State state;
    state.set(Reg::kFramebuffer, pack_xy(32, 32));
    state.enable(control::kSmooth, (way & 1) != 0);
    state.enable(control::kSquare, (way & 2) != 0);
    state.set(Reg::kSamplesLog2, (way & 4) != 0 ? 2 : 0);
    state.set_float(Reg::kAttenuationB, (way & 8) != 0 ? 0.25F : 0);
    state.enable(control::kFlipT, capacity.profile.flips_t());
    state.enable(control::kVertexSize, capacity.profile.has(Feature::kVertexSize));
    if (capacity.profile.has(Feature::kStateSize)) state.set_float(Reg::kPointSize, 8);
    if (way % 4 != 3 && capacity.profile.supports(state)) states.push_back(capacity.nearest(state));
  }
  return states;
}

}  // namespace

struct Adapter::Twin {
  explicit Twin(const Adapter& original)
      : adapter(original.map_, original.pins_->another(), original.pace_, original.traits.patience),
        driver(adapter, deaf) {
    driver.reset();
  }

  Adapter adapter;
  dut::Monitor deaf;
  dut::Driver driver;
};

Adapter::Adapter(std::shared_ptr<const PortMap> map, std::unique_ptr<dut::Pins> pins,
                 const Pace& pace, Cycle patience)
    : PinDut(std::move(map), std::move(pins)),
      can_be_copied_(pins_->another() != nullptr),
      pace_(pace),
      owners_(*map_, [this](const check::Submission& point) { return count_alone(point); }),
      reader_(*map_) {
  traits.setup = traits.counters = false;
  traits.patience = patience;
  traits.back_pressure = map_->capacity.back_pressure;
  traits.largest_size = static_cast<int>(map_->capacity.profile.limits.square_sizes.high);
  traits.apb = map_->capacity.apb;
}

Adapter::~Adapter() = default;

void Adapter::cycle(const dut::Inputs& in, dut::Outputs& out) {
  if (!in.rst_n) restart();
  for (const Wire& reset : map_->resets) reset.write(memory(), in.rst_n ? 1 : 0);
  const bool was_offering =
      std::exchange(offering_, in.vertex_tvalid && (offering_ || may_offer(in.vertex)));
  if (offering_ && !was_offering) {
    for (const auto& drive : map_->of_point) drive.wire.write(memory(), code_of(drive, in.vertex));
  }
  put(Signal::kInValid, offering_ ? 1 : 0);
  if (map_->capacity.apb) drive_bus(in);

  const bool inviting =
      !drained_ && !map_->capacity.idle && silence_needed_ > 0 && silence_ >= silence_needed_;
  settle({.rst_n = in.rst_n,
          .quad_tready = in.quad_tready,
          .vertex = {},
          .ready_after_valid = in.ready_after_valid && !inviting},
         map_->clocks, map_->wire(Signal::kOutValid), map_->wire(Signal::kOutReady));
  if (!unknown_.empty() && in.rst_n && was_reset_) refuse_unknown(in);
  in_ready_ = get(Signal::kInReady, 1) != 0;
  out.vertex_tready = offering_ && in_ready_;
  out.quad_tvalid = in.rst_n && was_reset_ && get(Signal::kOutValid) != 0;
  const bool idle = get(Signal::kIdle) != 0;
  if (out.quad_tvalid) reader_.sample(memory(), unknown_, output_waits_);
  watch_bus(in, out);
  raise(map_->clocks);

  // A design may answer in the cycle in which it takes a point, or even before it does.
  if (offering_ && !was_offering) owners_.add({in.vertex, state_});
  watch_output(in, out);
  if (map_->capacity.idle) {
    empty_ = idle && !out.quad_tvalid;
  } else {
    watch_silence(in, !out.quad_tvalid && !offering_ && (in_ready_ || !pace_.ready_at_rest));
  }
  out.idle = map_->capacity.idle ? idle : empty_;
  out.excused = silence_ > 0 && !empty_;
  if (offering_) {
    empty_ = drained_ = false;
  } else if (empty_ && !std::exchange(drained_, true)) {
    owners_.end_all();
  }
  if (!offering_ || !in_ready_) return;
  offering_ = false;
  // A design must keep what it needs of a point.
  for (const auto& drive : map_->of_point) drive.wire.write(memory(), ~drive.wire.read(memory()));
}

void Adapter::refuse_unknown(const dut::Inputs& in) {
  using enum Signal;
  const dut::Inputs& bus = map_->capacity.our_registers ? in : bus_;
  const bool accessing = bus.psel && bus.penable;
  const bool ending = accessing && get(kPready, 1) != 0;
  for (const auto& [signal, counts] : {std::pair{kInReady, true},
                                       {kOutValid, true},
                                       {kIdle, true},
                                       {kPready, accessing},
                                       {kPslverr, ending}}) {
    if (!counts || !map_->wire(signal).has_any(unknown_)) continue;
    throw dut::Halt(dut::unknown_value(kSignalKeys.at(static_cast<std::size_t>(signal))));
  }
}

std::uint64_t Adapter::code_of(const PortMap::Drive& drive, const Vertex& vertex) const {
  const Capacity& capacity = map_->capacity;
  const std::optional<Format>& format = capacity.format(drive.input);
  return format ? format->encode(capacity.value(drive.input, vertex, state_)) : 0;
}

void Adapter::restart() {
  state_ = map_->capacity.nearest(State{});
  for (const auto& drive : map_->of_state) drive.wire.write(memory(), code_of(drive, {}));
  state_ = {};
  owners_.reset();
  writes_.clear();
  bus_ = {};
  was_reset_ = state_changed_ = empty_ = drained_ = true;
  programmed_ = decoy_set_up_ = has_drawn_ = offering_ = output_waits_ = false;
  silence_ = silence_needed_ = invited_ = settling_ = 0;
  decoys_ = 0;
}

void Adapter::apply_state() {
  const std::vector<std::uint32_t> before = registers_;
  for (const auto& drive : map_->of_state) drive.wire.write(memory(), code_of(drive, {}));
  for (std::size_t n = 0; n < registers_.size(); ++n) {
    if (programmed_ && registers_[n] == before[n]) continue;
    const std::int64_t address = register_address(map_->ports[map_->real_ports + n]);
    writes_.push_back({static_cast<std::uint32_t>(address), true, registers_[n]});
  }
  programmed_ = true;
  settling_ = kSettlingCycles;
}

bool Adapter::may_offer(const Vertex& vertex) {
  if (state_changed_) {
    const bool differs = std::ranges::any_of(map_->of_state, [&](const PortMap::Drive& drive) {
      return drive.wire.read(memory()) != code_of(drive, {});
    });
    awaits_empty_ = differs || (!programmed_ && !registers_.empty());
    state_changed_ = false;
  }
  if (awaits_empty_ && !empty_) return false;
  if (std::exchange(awaits_empty_, false)) apply_state();
  if (!writes_.empty() || bus_.psel) return false;
  if (settling_ > 0) {
    --settling_;
    return false;
  }
  // With no twin to ask, only a pause tells such points apart.
  if (!can_be_copied_ && !empty_ && owners_.could_confuse({vertex, state_})) return false;
  return map_->capacity.input_stalls || !map_->capacity.idle || empty_;
}

void Adapter::drive_bus(const dut::Inputs& in) {
  const bool ours = map_->capacity.our_registers;
  if (!ours && !bus_.psel) {
    // The driver's writes to another completer come here with the addresses of this design.
    bus_.penable = std::exchange(decoy_set_up_, false) && writes_.empty() && !in.psel && in.penable;
    if (!writes_.empty()) {
      bus_.psel = bus_.pwrite = true;
      bus_.paddr = writes_.front().address;
      bus_.pwdata = writes_.front().data;
      writes_.pop_front();
    } else if (!in.psel && !in.penable && in.pwrite) {
      const std::size_t n = decoys_++ % registers_.size();
      bus_.pwrite = decoy_set_up_ = true;
      bus_.paddr = static_cast<std::uint32_t>(register_address(map_->ports[map_->real_ports + n]));
      bus_.pwdata = in.pwdata;
    }
  }
  const dut::Inputs& bus = ours ? in : bus_;
  put(Signal::kPsel, bus.psel ? 1 : 0);
  put(Signal::kPenable, bus.penable ? 1 : 0);
  put(Signal::kPwrite, bus.pwrite ? 1 : 0);
  put(Signal::kPaddr, bus.paddr);
  put(Signal::kPwdata, bus.pwdata);
  put(Signal::kPstrb, bus.pwrite ? ~0U : 0);
}

void Adapter::watch_bus(const dut::Inputs& in, dut::Outputs& out) {
  const bool ours = map_->capacity.our_registers;
  out.pready = !ours || get(Signal::kPready, 1) != 0;
  out.pslverr = ours && get(Signal::kPslverr) != 0;
  if (ours) out.prdata = static_cast<std::uint32_t>(get(Signal::kPrdata));
  if (in.psel && in.penable && in.pwrite && out.pready) {
    if (const auto reg = address::state_register(in.paddr)) state_.set(*reg, in.pwdata);
    state_changed_ = true;
  }
  if (!bus_.psel) return;
  const bool ends = bus_.penable && get(Signal::kPready, 1) != 0;
  if (ends && get(Signal::kPslverr) != 0) {
    throw dut::Halt(fmt::format("PSLVERR for a write of address 0x{:03x}", bus_.paddr));
  }
  bus_.psel = bus_.penable = !ends;
}

void Adapter::watch_output(const dut::Inputs& in, dut::Outputs& out) {
  out.beat = &beat_;
  if (out.quad_tvalid && !output_waits_) {
    if (drained_ && !offering_) {
      throw dut::Halt(!has_drawn_ ? "out.valid is high before any point was sent"
                      : map_->capacity.idle
                          ? "out.valid rose after idle had said that the design was empty"
                          : "out.valid rose after a silence so long that the design "
                            "seemed empty; if that is right, give its latency or its idle");
    }
    if (invited_ > 0 && in.ready_after_valid) throw dut::Halt(dut::kValidWaitsForReady);
    reader_.decode(owners_, beat_);
    offered_.mask = {};
    if (!beat_.quads.empty()) offered_ = beat_.quads.front();
  }
  out.quad = offered_;
  has_drawn_ = has_drawn_ || offering_;
  output_waits_ = out.quad_tvalid && !in.quad_tready && traits.back_pressure;
}

Cycle Adapter::silence_needed() const {
  if (map_->latency > 0) return map_->latency;
  const auto [points, pixels] = owners_.work_left();
  // It may go through pixels that are cut away, and through points that draw nothing.
  const double unseen = points * static_cast<double>(pace_.longest_wait) +
                        (pace_.holds_input ? 0 : pixels * pace_.pixel_cycles);
  constexpr Cycle kLongest = 190'000;
  const Cycle longest = traits.patience > 0 ? traits.patience : kLongest;
  return 256 + 4 * pace_.longest_wait +
         static_cast<Cycle>(std::min<double>(unseen, static_cast<double>(longest)));
}

// With no `idle`, a long silence shows that the design is empty, unless it waits for out.ready.
void Adapter::watch_silence(const dut::Inputs& in, bool silent) {
  constexpr Cycle kInvitation = 16;
  if (drained_ || measuring_) return;
  if (!silent) {
    silence_ = silence_needed_ = invited_ = 0;
    return;
  }
  // Most silences are short, and need no sum over the points.
  if (silence_needed_ == 0 && (silence_ >= 64 || map_->latency > 0))
    silence_needed_ = silence_needed();
  if (silence_needed_ == 0 || silence_ < silence_needed_) {
    ++silence_;
  } else if (in.quad_tready) {
    empty_ = ++invited_ > kInvitation + pace_.longest_wait || !traits.back_pressure;
  }
  if (empty_) silence_ = silence_needed_ = invited_ = 0;
}

std::uint64_t Adapter::count_alone(const check::Submission& point) try {
  if (!can_be_copied_) return 0;  // No rivals are inside, so the fragment is wrong for either.
  if (!twin_) twin_ = std::make_unique<Twin>(*this);
  dut::Driver& driver = twin_->driver;
  driver.set_state(twin_->adapter.state_, point.state);
  std::uint64_t count = 0;
  for (driver.start(point.vertex);
       driver.busy() || !driver.idle() || driver.outputs().quad_tvalid;) {
    driver.step();
    if (driver.outputs().quad_tvalid) count += twin_->adapter.beat_.fragments.size();
  }
  return count;
} catch (const dut::PortFailure& failure) {
  twin_.reset();
  throw dut::Halt(fmt::format("with point {} drawn alone, {}", point.vertex.tag, failure.what()));
}

void Adapter::learn_pace() {
  if (map_->capacity.idle) return;
  pace_ = can_be_copied_ ? dut::find_in_a_copy([&] { return measure_pace(); }) : measure_pace();
  measuring_ = false;
}

Pace Adapter::measure_pace() {
  constexpr int kRest = 64;
  measuring_ = true;
  Pace pace{.ready_at_rest = map_->capacity.input_stalls, .holds_input = true};
  const Vertex vertex = map_->capacity.nearest(
      {.x = 12.5F, .y = 12.5F, .eye = {0, 0, -1}, .size = 8, .flags = Vertex::kSizeWritten});
  for (const State& state : trial_states(map_->capacity)) {
    dut::Monitor deaf;
    dut::Driver driver(*this, deaf, Config{}.resolved());
    driver.reset();
    double fragments = 0;
    double held = 0;
    Cycle first = 0;
    Cycle latest = 0;
    try {
      driver.set_state(state_, state);
      driver.send(vertex);
      latest = driver.now();
      // With no first fragment, the driver's patience ends the wait.
      while (first == 0 || driver.now() - latest < 1024 + 4 * pace.longest_wait) {
        driver.step(first == 0);
        if (!driver.outputs().quad_tvalid) continue;
        pace.longest_wait = std::max(pace.longest_wait, driver.now() - latest);
        latest = driver.now();
        if (first == 0) first = latest;
        fragments += static_cast<double>(beat_.fragments.size());
        if (!in_ready_) held += static_cast<double>(beat_.fragments.size());
      }
      for (int n = 0; n < kRest; ++n) {
        driver.step(false);
        pace.ready_at_rest = pace.ready_at_rest && in_ready_;
      }
    } catch (const dut::PortFailure&) {  // NOLINT(bugprone-empty-catch): the real run reports it.
    }
    pace.holds_input = pace.holds_input && held > 0.75 * fragments;
    pace.pixel_cycles = std::max(
        pace.pixel_cycles, 2 * static_cast<double>(latest - first) / std::max(fragments, 16.));
    if (first == 0) break;
  }
  pace.holds_input = pace.holds_input && pace.ready_at_rest;
  return pace;
}

}  // namespace pru::ports
