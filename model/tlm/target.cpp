#include "pru/tlm/target.hpp"

#include <algorithm>
#include <bit>
#include <span>
#include <utility>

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

::tlm::tlm_response_status check_word(std::uint64_t at, ::tlm::tlm_command command) {
  if (at == Target::kPartialVertex || !address::refuses(at, command == ::tlm::TLM_WRITE_COMMAND)) {
    return ::tlm::TLM_OK_RESPONSE;
  }
  return address::refuses(at, false) ? ::tlm::TLM_ADDRESS_ERROR_RESPONSE
                                     : ::tlm::TLM_COMMAND_ERROR_RESPONSE;
}

// All of a transaction is checked before any of it is done, so one that fails has no effect.
::tlm::tlm_response_status check_payload(const Payload& payload) {
  const std::uint64_t first = payload.get_address();
  if (first >= Target::kSize) return ::tlm::TLM_ADDRESS_ERROR_RESPONSE;
  std::uint64_t end = first + 1;
  if (payload.get_command() != ::tlm::TLM_IGNORE_COMMAND) {
    end = first + std::min(payload.get_data_length(), payload.get_streaming_width());
    if (end == first) return ::tlm::TLM_BURST_ERROR_RESPONSE;
    if (payload.get_data_ptr() == nullptr) return ::tlm::TLM_GENERIC_ERROR_RESPONSE;
    if (!has_valid_enables(payload)) return ::tlm::TLM_BYTE_ENABLE_ERROR_RESPONSE;
  }
  if (end > Target::kSize) return ::tlm::TLM_ADDRESS_ERROR_RESPONSE;
  if (first >= Target::kWindow) {
    return payload.is_read() ? ::tlm::TLM_COMMAND_ERROR_RESPONSE : ::tlm::TLM_OK_RESPONSE;
  }
  for (std::uint64_t at = first - first % 4; at < end; at += 4) {
    const auto status = check_word(at, payload.get_command());
    if (status != ::tlm::TLM_OK_RESPONSE) return status;
  }
  return ::tlm::TLM_OK_RESPONSE;
}

void wait_out(sc_time& delay) { sc_core::wait(std::exchange(delay, sc_core::SC_ZERO_TIME)); }

}  // namespace

Target::Target(const sc_core::sc_module_name& name, std::unique_ptr<Unit> unit,
               const TargetOptions& options)
    : BaseProtocolTarget(name), unit_(std::move(unit)), options_(options) {
  if (!unit_ || options.period == sc_core::SC_ZERO_TIME || options.burst_cycles < 1) {
    throw InputError("a target needs a unit, and a period and burst_cycles above 0");
  }
  SC_HAS_PROCESS(Target);
  SC_THREAD(send_quads);
}

void Target::serve(Payload& payload, sc_time& delay) {
  const auto status = check_payload(payload);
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
    annotate(delay);
    if (unit_->output.size() > options_.most_waiting) wait_out(delay);
    while (unit_->output.size() > options_.most_waiting) wait(sent_);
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
  if (at == kPartialVertex) {
    delay += options_.period;
    return vertex_bytes_;
  }
  // An initiator that runs ahead, and polls, must let the quads leave.
  if (at == address::kStatus) wait_out(delay);
  catch_up(delay);
  const std::uint32_t value = unit_->read(at);
  annotate(delay);
  return at == address::kStatus && !all_sent() ? 0 : value;
}

void Target::write(std::uint32_t at, std::uint32_t value, sc_time& delay) {
  if (at == kPartialVertex) {
    delay += options_.period;
    vertex_bytes_ = 0;
    return;
  }
  if (const auto reg = address::state_register(at)) state_.set(*reg, value);
  catch_up(delay);
  unit_->write(at, value);
  annotate(delay);
}

std::optional<std::uint32_t> Target::peek(std::uint32_t at) const {
  if (at == kPartialVertex) return vertex_bytes_;
  if (address::refuses(at, false)) return std::nullopt;
  if (address::is_counter(at)) return unit_->peek_counter(at);
  return address::plain_word(at, state_, unit_->idle() && all_sent());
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

// Brings the unit to the first clock edge from the caller's own time on, unless it is past that.
void Target::catch_up(const sc_time& delay) {
  const sc_dt::uint64 period = options_.period.value();
  const auto edge = static_cast<Cycle>(((sc_time_stamp() + delay).value() + period - 1) / period);
  unit_->run_until(edge - gated_);
  gated_ = std::max(gated_, edge - unit_->now());
}

// Makes the caller's own time the end of the access that the unit has just done.
void Target::annotate(sc_time& delay) {
  delay = time_of(unit_->now()) - sc_time_stamp();
  accessed_.notify(sc_core::SC_ZERO_TIME);
}

sc_time Target::time_of(Cycle cycle) const {
  return sc_time::from_value((cycle + gated_) * options_.period.value());
}

void Target::send_quads() {
  for (;;) {
    while (unit_->idle() && unit_->output.empty()) wait(accessed_);
    wait(options_.period * static_cast<double>(options_.burst_cycles));
    do {
      catch_up(sc_core::SC_ZERO_TIME);
    } while (send_burst());
  }
}

// False if no quad is due.
bool Target::send_burst() {
  constexpr std::size_t kMostInBurst = 256;
  std::deque<TimedQuad>& output = unit_->output;
  while (!output.empty() && burst_.size() < kMostInBurst &&
         time_of(output.front().cycle) <= sc_time_stamp()) {
    burst_.push_back(output.front().quad);
    output.pop_front();
  }
  if (burst_.empty()) return false;

  Payload payload;
  payload.set_write();
  payload.set_address(options_.quad_address);
  payload.set_data_ptr(reinterpret_cast<unsigned char*>(burst_.data()));
  payload.set_data_length(burst_.size() * sizeof(Quad));
  payload.set_streaming_width(sizeof(Quad));
  sc_time delay;
  quads->b_transport(payload, delay);
  if (payload.is_response_error()) {
    SC_REPORT_ERROR("pru/quads", (name() + (": " + payload.get_response_string())).c_str());
  }
  wait(delay);
  burst_.clear();
  sent_.notify(sc_core::SC_ZERO_TIME);
  return true;
}

}  // namespace pru::tlm
