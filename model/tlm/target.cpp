#include "pru/tlm/target.hpp"

#include <algorithm>
#include <bit>
#include <span>
#include <utility>
#include <vector>

#include "pru/core/address_map.hpp"
#include "pru/core/error.hpp"

namespace pru::tlm {
namespace {

using Payload = ::tlm::tlm_generic_payload;
using sc_core::sc_time;
using sc_core::sc_time_stamp;
using Word = std::array<unsigned char, 4>;

bool is_enabled(const Payload& payload, unsigned byte) {
  const unsigned char* const enables = payload.get_byte_enable_ptr();
  return enables == nullptr || enables[byte % payload.get_byte_enable_length()] == TLM_BYTE_ENABLED;
}

bool has_valid_enables(const Payload& payload) {
  if (payload.get_byte_enable_ptr() == nullptr) return true;
  const std::span enables(payload.get_byte_enable_ptr(), payload.get_byte_enable_length());
  return !enables.empty() && std::ranges::all_of(enables, [](unsigned char enable) {
    return enable == TLM_BYTE_ENABLED || enable == TLM_BYTE_DISABLED;
  });
}

void wait_out(sc_time& delay) { sc_core::wait(std::exchange(delay, sc_core::SC_ZERO_TIME)); }

}  // namespace

Target::Target(const sc_core::sc_module_name& name, std::unique_ptr<Unit> unit,
               const TargetOptions& options)
    : BaseProtocolTarget(name), unit_(std::move(unit)), options_(options) {
  if (!unit_ || options.period == sc_core::SC_ZERO_TIME || options.burst_cycles < 1) {
    throw InputError("a target needs a unit, and a period and burst_cycles above 0");
  }
  SC_THREAD(send_quads);
  SC_METHOD(watch_reset);
  sensitive << reset_in;
  SC_METHOD(drive_interrupt);
  sensitive << changed_ << became_done_;
}

void Target::reset() {
  unit_->reset();
  gated_ = edge_after(sc_core::SC_ZERO_TIME) - unit_->now();
  state_ = {};
  vertex_bytes_ = ring_taken_ = 0;
  ring_written_ = 0;
  waiting_.clear();
  sending_ = false;
  changed_.notify(sc_core::SC_ZERO_TIME);
  was_reset_.notify(sc_core::SC_ZERO_TIME);
  if (!std::exchange(done_, true)) became_done_.notify(sc_core::SC_ZERO_TIME);
}

void Target::watch_reset() {
  if (in_reset()) reset();
}

void Target::drive_interrupt() {
  if (interrupt.size() > 0) interrupt->write(done_ || ring_is_full());
}

::tlm::tlm_response_status Target::check_word(std::uint64_t at, bool write) const {
  const bool of_ring = options_.ring_quads > 0 && (at == kRingWritten || at == kRingTaken);
  if (at != kPartialVertex && !of_ring && address::refuses(at, false)) {
    return ::tlm::TLM_ADDRESS_ERROR_RESPONSE;
  }
  const bool read_only = at == kRingWritten || (at < kPartialVertex && address::refuses(at, true));
  return write && read_only ? ::tlm::TLM_COMMAND_ERROR_RESPONSE : ::tlm::TLM_OK_RESPONSE;
}

// All of a transaction is checked before any of it is done, so one that fails has no effect.
::tlm::tlm_response_status Target::check(const Payload& payload) const {
  if (in_reset()) return ::tlm::TLM_GENERIC_ERROR_RESPONSE;
  const std::uint64_t first = payload.get_address();
  if (first >= kSize) return ::tlm::TLM_ADDRESS_ERROR_RESPONSE;
  std::uint64_t end = first + 1;
  if (payload.get_command() != ::tlm::TLM_IGNORE_COMMAND) {
    end = first + std::min(payload.get_data_length(), payload.get_streaming_width());
    if (end == first) return ::tlm::TLM_BURST_ERROR_RESPONSE;
    if (payload.get_data_ptr() == nullptr) return ::tlm::TLM_GENERIC_ERROR_RESPONSE;
    if (!has_valid_enables(payload)) return ::tlm::TLM_BYTE_ENABLE_ERROR_RESPONSE;
  }
  if (end > kSize) return ::tlm::TLM_ADDRESS_ERROR_RESPONSE;
  if (first >= kWindow) {
    return payload.is_read() ? ::tlm::TLM_COMMAND_ERROR_RESPONSE : ::tlm::TLM_OK_RESPONSE;
  }
  for (std::uint64_t at = first - first % 4; at < end; at += 4) {
    const auto status = check_word(at, payload.is_write());
    if (status != ::tlm::TLM_OK_RESPONSE) return status;
  }
  return ::tlm::TLM_OK_RESPONSE;
}

void Target::serve(Payload& payload, sc_time& delay) {
  const auto status = check(payload);
  if (status != ::tlm::TLM_OK_RESPONSE || payload.get_command() == ::tlm::TLM_IGNORE_COMMAND) {
    delay += options_.period;
  } else if (payload.get_address() >= kWindow) {
    stream_in(payload, delay);
  } else {
    access_registers(payload, delay);
  }
  payload.set_response_status(status);
}

// It waits only between vertices, so those of two initiators are never mixed.
void Target::stream_in(const Payload& payload, sc_time& delay) {
  for (unsigned byte = 0; byte < payload.get_data_length(); ++byte) {
    if (!is_enabled(payload, byte)) continue;
    vertex_[vertex_bytes_++] = payload.get_data_ptr()[byte];
    if (vertex_bytes_ < vertex_.size()) continue;
    vertex_bytes_ = 0;
    catch_up(delay);
    unit_->draw(std::bit_cast<Vertex>(vertex_));
    done_ = false;
    annotate(delay);
    if (waiting_.size() > options_.most_waiting) wait_out(delay);
    while (waiting_.size() > options_.most_waiting) wait(changed_);
  }
}

// Each run of bytes in one word is one APB access, unless none of them is enabled.
void Target::access_registers(const Payload& payload, sc_time& delay) {
  const unsigned width = payload.get_streaming_width();
  unsigned char* const data = payload.get_data_ptr();
  for (unsigned first = 0; first < payload.get_data_length();) {
    const std::uint32_t start = payload.get_address() + first % width;
    const std::uint32_t lane = start % 4;
    const unsigned count =
        std::min({4 - lane, width - first % width, payload.get_data_length() - first});
    const auto each_enabled = [&](const auto& action) {
      for (unsigned i = 0; i < count; ++i) {
        if (is_enabled(payload, first + i)) action(data[first + i], lane + i);
      }
    };
    bool any = false;
    each_enabled([&](unsigned char& /*byte*/, unsigned /*place*/) { any = true; });
    if (any && payload.is_read()) {
      const auto word = std::bit_cast<Word>(read(start - lane, delay));
      each_enabled([&](unsigned char& byte, unsigned place) { byte = word[place]; });
    } else if (any) {
      auto word = std::bit_cast<Word>(peek(start - lane).value_or(0));
      each_enabled([&](const unsigned char& byte, unsigned place) { word[place] = byte; });
      write(start - lane, std::bit_cast<std::uint32_t>(word), delay);
    }
    first += count;
  }
}

std::uint32_t Target::read(std::uint32_t at, sc_time& delay) {
  // An initiator that runs ahead, and polls, must let the quads leave.
  if (at == address::kStatus || at == kRingWritten) wait_out(delay);
  if (at >= kPartialVertex) {
    delay += options_.period;
    return peek(at).value_or(0);
  }
  catch_up(delay);
  const std::uint32_t value = unit_->read(at);
  annotate(delay);
  return at == address::kStatus && !all_sent() ? 0 : value;
}

void Target::write(std::uint32_t at, std::uint32_t value, sc_time& delay) {
  if (at >= kPartialVertex) {
    if (at == kPartialVertex) vertex_bytes_ = 0;
    if (at == kRingTaken) take_from_ring(value, delay);
    delay += options_.period;
    return;
  }
  if (const auto reg = address::state_register(at)) state_.set(*reg, value);
  catch_up(delay);
  unit_->write(at, value);
  annotate(delay);
  if (at != address::kFlush) return;
  // The model has worked out, and handed over, quads that were still inside.
  const sc_time flushed = sc_time_stamp() + delay;
  while (!waiting_.empty() && waiting_.back().time > flushed) waiting_.pop_back();
}

// The quads must not be overwritten before the reader's own time has come.
void Target::take_from_ring(std::uint32_t taken, sc_time& delay) {
  wait_out(delay);
  const auto written = static_cast<std::uint32_t>(ring_written_);
  if (written - taken > written - ring_taken_) {
    const std::string what = ": the ring's reader has gone back, or past what was written";
    SC_REPORT_ERROR("pru/quads", (name() + what).c_str());
    return;
  }
  ring_taken_ = taken;
  changed_.notify(sc_core::SC_ZERO_TIME);
}

std::optional<std::uint32_t> Target::peek(std::uint32_t at) const {
  if (at == kPartialVertex) return vertex_bytes_;
  if (check_word(at, false) != ::tlm::TLM_OK_RESPONSE) return std::nullopt;
  if (at == kRingWritten) return static_cast<std::uint32_t>(ring_written_);
  if (at == kRingTaken) return ring_taken_;
  if (address::is_counter(at)) return unit_->peek_counter(at);
  return address::plain_word(at, state_, unit_->idle() && all_sent(), unit_->features());
}

// The standard has a debug transport ignore byte enables, streaming width and response status.
unsigned Target::inspect(Payload& payload) {
  if (!payload.is_read() || payload.get_address() >= kWindow) return 0;
  unsigned done = 0;
  for (; done < payload.get_data_length(); ++done) {
    const std::uint32_t at = payload.get_address() + done;
    const std::optional<std::uint32_t> word = peek(at - at % 4);
    if (!word) break;
    payload.get_data_ptr()[done] = std::bit_cast<Word>(*word)[at % 4];
  }
  return done;
}

Cycle Target::edge_after(const sc_time& delay) const {
  const sc_dt::uint64 period = options_.period.value();
  return static_cast<Cycle>(((sc_time_stamp() + delay).value() + period - 1) / period);
}

// Brings the unit to the first clock edge from the caller's own time on, unless it is past that.
void Target::catch_up(const sc_time& delay) {
  const Cycle edge = edge_after(delay);
  unit_->run_until(edge - gated_);
  collect_quads();
  gated_ = std::max(gated_, edge - unit_->now());
}

// Makes the caller's own time the end of the access that the unit has just done.
void Target::annotate(sc_time& delay) {
  collect_quads();
  delay = time_of(unit_->now()) - sc_time_stamp();
  changed_.notify(sc_core::SC_ZERO_TIME);
}

// A cycle must become a time before the clock next stands still.
void Target::collect_quads() {
  for (const auto& [quad, cycle] : unit_->output) waiting_.push_back({quad, time_of(cycle)});
  unit_->output.clear();
}

sc_time Target::time_of(Cycle cycle) const {
  return sc_time::from_value((cycle + gated_) * options_.period.value());
}

bool Target::ring_is_full() const {
  return options_.ring_quads > 0 &&
         static_cast<std::uint32_t>(ring_written_) - ring_taken_ == options_.ring_quads;
}

void Target::send_quads() try {
  for (;;) {
    while (done_) wait(changed_);
    send_until_done();
  }
} catch (const sc_core::sc_unwind_exception& unwinding) {
  if (unwinding.is_reset()) reset();
  throw;
}

void Target::send_until_done() {
  while (!done_) {
    // An initiator may be far ahead, and nothing is due before its time.
    const sc_time due = waiting_.empty() ? time_of(unit_->now()) : waiting_.front().time;
    const sc_time pause = options_.period * static_cast<double>(options_.burst_cycles);
    wait(std::max(due, sc_time_stamp() + pause) - sc_time_stamp(), was_reset_);
    do {
      catch_up(sc_core::SC_ZERO_TIME);
    } while (send_burst());
    while (ring_is_full() && !waiting_.empty()) wait(changed_);
    if (done_ || !unit_->idle() || !waiting_.empty()) continue;
    if (unit_->now() + gated_ > edge_after(pause)) continue;
    done_ = true;
    became_done_.notify(sc_core::SC_ZERO_TIME);
  }
}

// False if no quad is due, or there is no room for one.
bool Target::send_burst() {
  constexpr std::uint32_t kMostInBurst = 256;
  const std::uint32_t ring = options_.ring_quads;
  const std::uint32_t slot = ring > 0 ? ring_written_ % ring : 0;
  const std::uint32_t room = ring - (static_cast<std::uint32_t>(ring_written_) - ring_taken_);
  const std::size_t most = ring > 0 ? std::min({kMostInBurst, ring - slot, room}) : kMostInBurst;
  std::vector<Quad> burst;
  while (!waiting_.empty() && burst.size() < most && waiting_.front().time <= sc_time_stamp()) {
    burst.push_back(waiting_.front().quad);
    waiting_.pop_front();
  }
  if (burst.empty()) return false;

  Payload payload;
  payload.set_write();
  payload.set_address(options_.quad_address + slot * sizeof(Quad));
  payload.set_data_ptr(reinterpret_cast<unsigned char*>(burst.data()));
  payload.set_data_length(burst.size() * sizeof(Quad));
  payload.set_streaming_width(ring > 0 ? payload.get_data_length() : sizeof(Quad));
  sending_ = true;
  sc_time delay;
  quads->b_transport(payload, delay);
  if (payload.is_response_error()) {
    std::string what = name() + (": " + payload.get_response_string());
    if (ring == 0 && payload.get_response_status() == ::tlm::TLM_BURST_ERROR_RESPONSE) {
      what += "; a memory that does not stream needs TargetOptions::ring_quads";
    }
    SC_REPORT_ERROR("pru/quads", what.c_str());
  }
  wait(delay);
  if (std::exchange(sending_, false)) ring_written_ += burst.size();
  changed_.notify(sc_core::SC_ZERO_TIME);
  return true;
}

}  // namespace pru::tlm
